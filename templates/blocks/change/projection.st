FUNCTION_BLOCK OcpJProjection (* Internal: meets one more row by the least change of the jerks that leaves all earlier rows met *)
VAR_INPUT
	Met : DINT; (* How many rows are met already; fewer than there are cells *)
	Restart : BOOL; (* Row is new *)
END_VAR
VAR_OUTPUT
	IsMet : BOOL; (* Cells has the new jerks *)
	HasFailed : BOOL; (* No change within the jerk limit meets it *)
END_VAR
VAR_IN_OUT
	Row : OcpJRowType; (* Not changed *)
	Cells : OcpJCellsType; (* Gets the jerks *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Basis : ARRAY[0..OCPJ_LAST_CELL, 0..OCPJ_LAST_CELL] OF LREAL; (* The change that has met each earlier row. These stand at right angles. *)
	Square : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* The squared length of each *)
	Change : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* The row, less what the earlier changes hold of it: the method of Gram and Schmidt *)
	Earlier : DINT; (* The next earlier change to take off *)
	Work : DINT; (* For one of them *)
	Cell : DINT; (* The cell at hand *)
	Sum : LREAL; (* Of the loop at hand *)
	Factor : LREAL; (* On a change *)
	Covered : LREAL; (* The squared length of what was taken off *)
	Length : LREAL; (* The squared length of what is left *)
END_VAR
IF Restart THEN
	FOR Cell := 0 TO Cells.Count - 1 DO
		Change[Cell] := SEL(Cell >= Row.FirstCell AND Cell <= Row.LastCell, 0.0, Row.Weight[Cell]);
	END_FOR;
	Earlier := 0;
	Covered := 0.0;
	Work := 27 + 9 * (Cells.Count + Row.LastCell - Row.FirstCell);
	IsMet := FALSE;
	HasFailed := FALSE;
END_IF;

WHILE Earlier < Met AND Budget >= Work DO
	Budget := Budget - Work;
	Sum := 0.0;
	Cell := Row.FirstCell;
	WHILE Cell <= Row.LastCell DO
		Sum := Sum + Row.Weight[Cell] * Basis[Earlier, Cell];
		Cell := Cell + 1;
	END_WHILE;
	Factor := Sum / Square[Earlier];
	Covered := Covered + Sum * Factor;
	FOR Cell := 0 TO Cells.Count - 1 DO
		Change[Cell] := Change[Cell] - Factor * Basis[Earlier, Cell];
	END_FOR;
	Earlier := Earlier + 1;
END_WHILE;
IF Earlier < Met OR Budget < 70 + 18 * Cells.Count THEN
	RETURN;
END_IF;
Budget := Budget - 70 - 18 * Cells.Count;

Length := 0.0;
FOR Cell := 0 TO Cells.Count - 1 DO
	Sum := Change[Cell];
	Basis[Met, Cell] := Sum;
	Length := Length + Sum * Sum;
END_FOR;
Square[Met] := Length;

(* The earlier rows fix this one, or the change would be longer than all jerks may be. *)
HasFailed := Length <= 1.0E-10 * Covered + 1.0E-20 OR Row.Excess * Row.Excess > DINT_TO_LREAL(Cells.Count) * Length;
IF NOT HasFailed THEN
	Factor := Row.Excess / Length;
	FOR Cell := 0 TO Cells.Count - 1 DO
		Cells.Jerk[Cell] := Cells.Jerk[Cell] - Factor * Change[Cell];
	END_FOR;
	IsMet := TRUE;
END_IF;
END_FUNCTION_BLOCK
