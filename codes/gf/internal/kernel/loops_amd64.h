// The loops that all vector kernels share. They hold a tile of the result in
// registers, add to it the product of each marked column, and store it.
//
// The file that includes this one says how its registers are laid out:
//
//	SINGLE(F, TILE), GROUP(F, TILE)  apply F to the accumulators of 1 or 4 rows
//	WIDE(OP, a, b, c, d)             apply OP to one row of a tile of WIDE_BYTES
//	NARROW(OP, a, b, c, d)           the same for up to NARROW_BYTES
//	EDGE                             prepare a narrow tile, with DX bytes left
//
// and what the operations are:
//
//	ZERO, FETCH  start accumulators from nothing, or from the addend at DX
//	LOAD         read the source at DX
//	OPERAND      look up the coefficient at CX, with R14 and R15 to spare
//	MULTIPLY     add the operand times the source to accumulators
//	STORE        write accumulators to the result at DX
//
// Registers:
//
//	AX   the Product            R8   the first row's coefficients
//	BX   the tile's offset      R9   their stride in bytes
//	SI   the source plus BX     R10  the source's stride
//	DI   the first row's index  R11  the operands
//	R12  columns still to visit in the word of the mask that starts at column R13

#define ZERO_ROW(TILE, a, b, c, d)     TILE(ZERO, a, b, c, d)
#define FETCH_ROW(TILE, a, b, c, d)    TILE(FETCH, a, b, c, d); ADDQ Product_addendStride(AX), DX
#define MULTIPLY_ROW(TILE, a, b, c, d) OPERAND; TILE(MULTIPLY, a, b, c, d); ADDQ R9, CX
#define STORE_ROW(TILE, a, b, c, d)    TILE(STORE, a, b, c, d); ADDQ Product_DstStride(AX), DX

#define POINT_AT(rows, stride) \
	MOVQ  DI, DX;         \
	IMULQ stride(AX), DX; \
	ADDQ  rows(AX), DX;   \
	ADDQ  BX, DX

// The last four arguments are names for labels.
#define COMPUTE(ROWS, TILE, start, word, column, next) \
	MOVQ   Product_Src(AX), SI;   \
	ADDQ   BX, SI;                \
	XORL   R13, R13;              \
	CMPB   Product_Add(AX), $0;   \
	JEQ    start;                 \
	POINT_AT(Product_addend, Product_addendStride); \
	ROWS(FETCH_ROW, TILE);        \
	JMP    word;                  \
start:                            \
	ROWS(ZERO_ROW, TILE);         \
word:                             \
	MOVQ   R13, DX;               \
	SHRQ   $3, DX;                \
	ADDQ   columns+16(FP), DX;    \
	MOVQ   (DX), R12;             \
	TESTQ  R12, R12;              \
	JEQ    next;                  \
column:                           \
	TZCNTQ R12, DX;               \
	ADDQ   R13, DX;               \
	LEAQ   (R8)(DX*2), CX;        \
	IMULQ  R10, DX;               \
	ADDQ   SI, DX;                \
	TILE(LOAD, _, _, _, _);       \
	ROWS(MULTIPLY_ROW, TILE);     \
	BLSRQ  R12, R12;              \
	JNE    column;                \
next:                             \
	ADDQ   $64, R13;              \
	CMPQ   R13, Product_Cols(AX); \
	JLT    word;                  \
	POINT_AT(Product_Dst, Product_DstStride); \
	ROWS(STORE_ROW, TILE)

// KERNEL is the body of func(p *Product, operands *byte, columns *uint64, lo, hi, width int).
#define KERNEL(ROWS, count) \
	MOVQ  p+0(FP), AX;                \
	MOVQ  operands+8(FP), R11;        \
	MOVQ  lo+24(FP), DI;              \
	MOVQ  Product_CoefStride(AX), R9; \
	ADDQ  R9, R9;                     \
	MOVQ  Product_SrcStride(AX), R10; \
rows:                                 \
	MOVQ  DI, R8;                     \
	IMULQ R9, R8;                     \
	ADDQ  Product_Coef(AX), R8;       \
	XORL  BX, BX;                     \
tile:                                 \
	MOVQ  width+40(FP), DX;           \
	SUBQ  BX, DX;                     \
	JLE   done;                       \
	CMPQ  DX, $WIDE_BYTES;            \
	JLT   narrow;                     \
	COMPUTE(ROWS, WIDE, wideStart, wideWord, wideColumn, wideNext); \
	ADDQ  $WIDE_BYTES, BX;            \
	JMP   tile;                       \
narrow:                               \
	EDGE;                             \
	COMPUTE(ROWS, NARROW, narrowStart, narrowWord, narrowColumn, narrowNext); \
	ADDQ  $NARROW_BYTES, BX;          \
	JMP   tile;                       \
done:                                 \
	ADDQ  $count, DI;                 \
	CMPQ  DI, hi+32(FP);              \
	JLT   rows;                       \
	VZEROUPPER;                       \
	RET

// SPLIT_COEFFICIENT sets R14 and R15 to the offsets of the two operands, of
// 1<<shift bytes each, whose sum stands for the 16-bit coefficient at CX.
#define SPLIT_COEFFICIENT(shift) \
	MOVBLZX (CX), R14;   \
	MOVBLZX 1(CX), R15;  \
	ADDL    $256, R15;   \
	SHLL    $shift, R14; \
	SHLL    $shift, R15

// Shuffles of eight 2-byte lanes: into their low bytes and then their high
// bytes, the other way round, and from the first of those back into lanes.
DATA shuffles<>+0(SB)/8, $0x0e0c0a0806040200
DATA shuffles<>+8(SB)/8, $0x0f0d0b0907050301
DATA shuffles<>+16(SB)/8, $0x0e0c0a0806040200
DATA shuffles<>+24(SB)/8, $0x0b030a0209010800
DATA shuffles<>+32(SB)/8, $0x0f070e060d050c04
GLOBL shuffles<>(SB), RODATA|NOPTR, $40

#define LOW_HIGH   shuffles<>+0(SB)
#define HIGH_LOW   shuffles<>+8(SB)
#define INTERLEAVE shuffles<>+24(SB)
