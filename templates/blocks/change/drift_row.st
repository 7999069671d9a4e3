FUNCTION OcpJDriftRow : LREAL (* Internal: follows a mode through a manoeuvre. Returns -1 if it rings on. If it would ring too much with its frequency a little off, writes that as a row and returns its excess. Else returns 0. *)
VAR_INPUT
	ModeIndex : DINT; (* Which mode *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Row : OcpJRowType; (* Gets the limit on the drift *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Angle : LREAL; (* As in Cells *)
	Decay : LREAL; (* As in Cells *)
	TurnRe : LREAL; (* As in Cells *)
	TurnIm : LREAL; (* As in Cells *)
	Re : LREAL; (* As in OcpJFrameType, after each cell *)
	Im : LREAL; (* Likewise *)
	DriftRe : LREAL; (* Likewise *)
	DriftIm : LREAL; (* Likewise *)
	Excited : LREAL; (* Re once the cell's jerk has set in *)
	Drifted : LREAL; (* DriftRe with what the cell adds *)
	Drift : LREAL; (* Its size at the end *)
	Later : LREAL; (* The cells after the one at hand *)
END_VAR
Angle := Cells.Angle[ModeIndex];
Decay := Cells.Decay[ModeIndex];
TurnRe := Cells.TurnRe[ModeIndex];
TurnIm := Cells.TurnIm[ModeIndex];
Re := Cells.Frame.Re[ModeIndex];
Im := Cells.Frame.Im[ModeIndex];
DriftRe := Cells.Frame.DriftRe[ModeIndex];
DriftIm := Cells.Frame.DriftIm[ModeIndex];
FOR Cell := 0 TO Cells.Count - 1 DO
	Excited := Re + Cells.Jerk[Cell];
	Drifted := DriftRe - Decay * Excited - Angle * Im;
	DriftIm := DriftIm + Angle * Excited - Decay * Im;
	DriftRe := Drifted * TurnRe - DriftIm * TurnIm;
	DriftIm := Drifted * TurnIm + DriftIm * TurnRe;
	Re := Excited * TurnRe - Im * TurnIm - Cells.Jerk[Cell];
	Im := Excited * TurnIm + Im * TurnRe;
END_FOR;

OcpJDriftRow := SEL(ABS(Re) + ABS(Im) <= 1.0E-8, -1.0, 0.0);
Drift := SQRT(DriftRe * DriftRe + DriftIm * DriftIm);
IF ABS(Re) + ABS(Im) > 1.0E-8 OR Drift <= Cells.MostDrift[ModeIndex] THEN
	RETURN;
END_IF;

(* The row holds the drift only in its present direction, so it aims below the limit. *)
OcpJDriftRow := Drift - 0.8 * Cells.MostDrift[ModeIndex];
Re := (Angle * DriftIm - Decay * DriftRe) / Drift;
Im := (Angle * DriftRe + Decay * DriftIm) / Drift;
Later := 0.0;
Row.FirstCell := 0;
Row.LastCell := Cells.Count - 1;
FOR Cell := Row.LastCell TO 0 BY -1 DO
	Excited := Re;
	Re := Excited * TurnRe - Im * TurnIm;
	Im := Excited * TurnIm + Im * TurnRe;
	Row.Weight[Cell] := (Later + 1.0) * Re - Later * Excited;
	Later := Later + 1.0;
END_FOR;
END_FUNCTION
