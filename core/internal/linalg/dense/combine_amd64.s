#include "textflag.h"

// func combineAVX(sum, weights, rows []float64, stride int)
TEXT ·combineAVX(SB), NOSPLIT, $0-80
	MOVQ sum_base+0(FP), DI
	MOVQ sum_len+8(FP), CX
	MOVQ rows_base+48(FP), SI
	MOVQ stride+72(FP), DX
	SHLQ $3, DX

lanes:
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3
	MOVQ    weights_base+24(FP), AX
	MOVQ    weights_len+32(FP), BX
	MOVQ    SI, R8

row:
	VBROADCASTSD (AX), Y4
	VMULPD       (R8), Y4, Y5
	VMULPD       32(R8), Y4, Y6
	VMULPD       64(R8), Y4, Y7
	VMULPD       96(R8), Y4, Y8
	VADDPD       Y5, Y0, Y0
	VADDPD       Y6, Y1, Y1
	VADDPD       Y7, Y2, Y2
	VADDPD       Y8, Y3, Y3
	ADDQ         $8, AX
	ADDQ         DX, R8
	DECQ         BX
	JNZ          row

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	ADDQ    $128, DI
	ADDQ    $128, SI
	SUBQ    $16, CX
	JG      lanes

	VZEROUPPER
	RET
