{% include "blocks/change/rows.st" %}
FUNCTION OcpJLeavesAtRest : BOOL (* Internal: whether a manoeuvre leaves a mode at rest, and nearly so if its frequency is a little off *)
VAR_INPUT
	ModeIndex : DINT; (* Which mode *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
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
OcpJLeavesAtRest := ABS(Re) + ABS(Im) <= 1.0E-8 AND DriftRe * DriftRe + DriftIm * DriftIm <= Cells.MostDrift[ModeIndex] * Cells.MostDrift[ModeIndex];
END_FUNCTION
FUNCTION_BLOCK OcpJCellSolver (* Internal: changes the guessed jerks of a manoeuvre a little at a time, until it meets all conditions and limits *)
VAR_INPUT
	Restart : BOOL; (* Cells is new *)
END_VAR
VAR_OUTPUT
	IsSolved : BOOL; (* Cells holds a solution *)
	HasFailed : BOOL; (* None was found *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Gets the jerks *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Met : DINT; (* How many rows are met exactly, and stay so *)
	Basis : ARRAY[0..OCPJ_LAST_CELL, 0..OCPJ_LAST_CELL] OF LREAL; (* For each of them, the change of the jerks that has met it. These stand at right angles. *)
	Square : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* The squared length of each such change *)
	Change : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* That for the row at hand *)
	Shared : LREAL; (* How much of an earlier change the row holds *)
	Row : OcpJRowType; (* The next one to meet *)
	HasRow : BOOL; (* It is written *)
	JerksFit : BOOL; (* Each is within its share *)
	IsWithinLimits : BOOL; (* Only the final check of the ringing is left *)
	Checked : DINT; (* How many modes have passed it *)
	Work : DINT; (* Of the next step *)
	Earlier : DINT; (* One of the rows that are met *)
	Cell : DINT; (* The cell at hand *)
	Sum : LREAL; (* Of the loop at hand *)
	Length : LREAL; (* The squared length of the new change *)
	Covered : LREAL; (* The squared length of what the earlier changes hold of the row *)
END_VAR
IF Restart THEN
	Met := 0;
	Checked := 0;
	HasRow := FALSE;
	JerksFit := FALSE;
	IsWithinLimits := FALSE;
	IsSolved := FALSE;
	HasFailed := FALSE;
END_IF;

(* First the conditions at the end, then the worst broken limit, again and again. A limit that was met once is never
   let go, so a solution can be missed. The next proposal then tries other cells. *)
WHILE NOT IsSolved AND NOT HasFailed DO
	IF HasRow THEN
		Work := 60 + Cells.Count * (26 + 8 * Met) + Met * (15 + 8 * (Row.LastCell - Row.FirstCell + 1));
	ELSIF IsWithinLimits THEN
		Work := 70 + 35 * Cells.Count;
	ELSIF Met < Cells.Conditions THEN
		Work := 70 + 21 * Cells.Count;
	ELSIF NOT JerksFit THEN
		Work := 60 + 12 * Cells.Count;
	ELSE
		Work := 100 + SEL(Cells.IsLanding, 64, 50) * Cells.Count;
	END_IF;
	IF Work > Budget THEN
		RETURN;
	END_IF;
	Budget := Budget - Work;

	IF HasRow THEN
		(* Gram-Schmidt: the part of the row that leaves all earlier ones as they are. *)
		FOR Cell := 0 TO Cells.Count - 1 DO
			Change[Cell] := SEL(Cell >= Row.FirstCell AND Cell <= Row.LastCell, 0.0, Row.Weight[Cell]);
		END_FOR;
		Covered := 0.0;
		Earlier := 0;
		WHILE Earlier < Met DO
			Sum := 0.0;
			Cell := Row.FirstCell;
			WHILE Cell <= Row.LastCell DO
				Sum := Sum + Row.Weight[Cell] * Basis[Earlier, Cell];
				Cell := Cell + 1;
			END_WHILE;
			Shared := Sum / Square[Earlier];
			Covered := Covered + Sum * Shared;
			FOR Cell := 0 TO Cells.Count - 1 DO
				Change[Cell] := Change[Cell] - Shared * Basis[Earlier, Cell];
			END_FOR;
			Earlier := Earlier + 1;
		END_WHILE;
		Length := 0.0;
		FOR Cell := 0 TO Cells.Count - 1 DO
			Sum := Change[Cell];
			Basis[Met, Cell] := Sum;
			Length := Length + Sum * Sum;
		END_FOR;

		(* A change that is longer than all jerks may be cannot lead to a solution. *)
		HasFailed := Length <= 1.0E-10 * Covered + 1.0E-20 OR Row.Excess * Row.Excess > DINT_TO_LREAL(Cells.Count) * Length;
		IF NOT HasFailed THEN
			Sum := Row.Excess / Length;
			FOR Cell := 0 TO Cells.Count - 1 DO
				Cells.Jerk[Cell] := Cells.Jerk[Cell] - Sum * Change[Cell];
			END_FOR;
			Square[Met] := Length;
			Met := Met + 1;
		END_IF;
		HasRow := FALSE;
	ELSIF IsWithinLimits THEN
		HasFailed := NOT OcpJLeavesAtRest(Checked, Cells);
		Checked := Checked + 1;
		IsSolved := NOT HasFailed AND Checked > OCPJ_LAST_MODE;
	ELSIF Met < Cells.Conditions THEN
		Row.Excess := OcpJEndRow(Met, Cells, Row);
		HasRow := TRUE;
	ELSIF NOT JerksFit THEN
		Row.Excess := OcpJJerkRow(Cells, Row);
		HasRow := Row.Excess <> 0.0;
		JerksFit := NOT HasRow;
	ELSE
		Row.Excess := OcpJLimitRow(Cells, Row);
		HasRow := Row.Excess <> 0.0;
		IsWithinLimits := NOT HasRow;
		JerksFit := FALSE;
	END_IF;
	HasFailed := HasFailed OR (HasRow AND Met >= Cells.Count);
END_WHILE;
END_FUNCTION_BLOCK
