VAR CONSTANT
	OCPJ_HALF_ROOT_2 : LREAL := 0.7071067811865476; (* Both parts of a diagonal of length 1 *)
END_VAR
FUNCTION OcpJRingingRow : LREAL (* Internal: writes the ringing at the end of a manoeuvre, along one direction, as a row; returns that ringing *)
VAR_INPUT
	Probe : DINT; (* Index into OcpJFrameType *)
	AlongRe : LREAL; (* The direction, of length 1, real part *)
	AlongIm : LREAL; (* The same, imaginary part *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Row : OcpJRowType; (* Gets the weights *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	TurnRe : LREAL; (* What one cell does to the ringing, real part *)
	TurnIm : LREAL; (* The same, imaginary part *)
	Re : LREAL; (* What the cells from this one on do to it, real part *)
	Im : LREAL; (* The same, imaginary part *)
	Later : LREAL; (* Re of the cells after this one *)
	Sum : LREAL; (* The ringing that these cells add *)
END_VAR
TurnRe := Cells.Turn.Re[Probe];
TurnIm := Cells.Turn.Im[Probe];
Re := AlongRe;
Im := -AlongIm;
Sum := 0.0;
FOR Cell := OCPJ_LAST_CELL TO 0 BY -1 DO
	Later := Re;
	Re := Later * TurnRe - Im * TurnIm;
	Im := Later * TurnIm + Im * TurnRe;
	Row.Weight[Cell] := Re - Later;
	Sum := Sum + (Re - Later) * Cells.Jerk[Cell];
END_FOR;
OcpJRingingRow := Sum + Re * Cells.Frame.Re[Probe] - Im * Cells.Frame.Im[Probe];
END_FUNCTION
FUNCTION_BLOCK OcpJProbe (* Internal: follows one probe through the cells, and finds by how much it rings beyond its bound *)
VAR_INPUT
	Probe : DINT; (* Index into OcpJFrameType *)
END_VAR
VAR_OUTPUT
	Excess : LREAL; (* 0 if it does not *)
	AlongRe : LREAL; (* The direction of the excess, real part *)
	AlongIm : LREAL; (* The same, imaginary part *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Gets that probe of its EndFrame *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	TurnRe : LREAL; (* What one cell does to the ringing, real part *)
	TurnIm : LREAL; (* The same, imaginary part *)
	Re : LREAL; (* The ringing after each cell, real part *)
	Im : LREAL; (* The same, imaginary part *)
	Excited : LREAL; (* Re once the cell's jerk has set in *)
	Straight : LREAL; (* The ringing along the nearer axis *)
	Slanted : LREAL; (* The same along the nearer diagonal. With a bound on both, an octagon stands for the circle. *)
END_VAR
TurnRe := Cells.Turn.Re[Probe];
TurnIm := Cells.Turn.Im[Probe];
Re := Cells.Frame.Re[Probe];
Im := Cells.Frame.Im[Probe];
FOR Cell := 0 TO OCPJ_LAST_CELL DO
	Excited := Re + Cells.Jerk[Cell];
	Re := Excited * TurnRe - Im * TurnIm - Cells.Jerk[Cell];
	Im := Excited * TurnIm + Im * TurnRe;
END_FOR;
Cells.EndFrame.Re[Probe] := Re;
Cells.EndFrame.Im[Probe] := Im;

Straight := MAX(ABS(Re), ABS(Im));
Slanted := OCPJ_HALF_ROOT_2 * (ABS(Re) + ABS(Im));
Excess := 0.0;
IF MAX(Straight, Slanted) * OCPJ_PROBE_SCALE[Probe] > Cells.Ringing * OCPJ_LIMIT_SLACK THEN
	Excess := MAX(Straight, Slanted) - Cells.Ringing / OCPJ_PROBE_SCALE[Probe];
	AlongRe := SEL(Slanted > Straight, SEL(ABS(Re) > ABS(Im), 0.0, 1.0), OCPJ_HALF_ROOT_2);
	AlongIm := SEL(Slanted > Straight, 1.0 - AlongRe, OCPJ_HALF_ROOT_2) * SEL(Im < 0.0, 1.0, -1.0);
	AlongRe := SEL(Re < 0.0, AlongRe, -AlongRe);
END_IF;
END_FUNCTION_BLOCK
