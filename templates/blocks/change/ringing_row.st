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
Row.FirstCell := 0;
Row.LastCell := Cells.Count - 1;
FOR Cell := Row.LastCell TO 0 BY -1 DO
	Later := Re;
	Re := Later * TurnRe - Im * TurnIm;
	Im := Later * TurnIm + Im * TurnRe;
	Row.Weight[Cell] := Re - Later;
	Sum := Sum + (Re - Later) * Cells.Jerk[Cell];
END_FOR;
OcpJRingingRow := Sum + Re * Cells.Frame.Re[Probe] - Im * Cells.Frame.Im[Probe];
END_FUNCTION
FUNCTION OcpJProbeRow : LREAL (* Internal: follows a probe through a manoeuvre. Returns -1 if a mode rings on. If it would ring too much with a wrong frequency, writes that as a row and returns its excess. Else returns 0. *)
VAR_INPUT
	Probe : DINT; (* Index into OcpJFrameType *)
	Most : LREAL; (* The ringing that a wrong frequency may leave *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Gets the probe's part of EndFrame *)
	Row : OcpJRowType; (* Gets the limit on the ringing *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	TurnRe : LREAL; (* What one cell does to the ringing, real part *)
	TurnIm : LREAL; (* The same, imaginary part *)
	Re : LREAL; (* The ringing after each cell, real part *)
	Im : LREAL; (* The same, imaginary part *)
	Excited : LREAL; (* Re once the cell's jerk has set in *)
	Ringing : LREAL; (* Its size at the end *)
END_VAR
TurnRe := Cells.Turn.Re[Probe];
TurnIm := Cells.Turn.Im[Probe];
Re := Cells.Frame.Re[Probe];
Im := Cells.Frame.Im[Probe];
FOR Cell := 0 TO Cells.Count - 1 DO
	Excited := Re + Cells.Jerk[Cell];
	Re := Excited * TurnRe - Im * TurnIm - Cells.Jerk[Cell];
	Im := Excited * TurnIm + Im * TurnRe;
END_FOR;
Cells.EndFrame.Re[Probe] := Re;
Cells.EndFrame.Im[Probe] := Im;

OcpJProbeRow := 0.0;
IF Probe MOD 3 = 0 THEN
	OcpJProbeRow := SEL(ABS(Re) + ABS(Im) <= 1.0E-8, -1.0, 0.0);
ELSIF Re * Re + Im * Im > Most * Most THEN
	(* The row holds the ringing only in its present direction, so it aims below the limit. *)
	Ringing := SQRT(Re * Re + Im * Im);
	OcpJProbeRow := OcpJRingingRow(Probe, Re / Ringing, Im / Ringing, Cells, Row) - 0.9 * Most;
END_IF;
END_FUNCTION
