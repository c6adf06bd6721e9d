package graphfile

func chooseReader(d *draft, text string) (func(*draft, string) error, error) { return readGML, nil }
