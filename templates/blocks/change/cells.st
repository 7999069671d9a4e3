VAR CONSTANT
	OCPJ_LAST_ENTRY : DINT := {{ 2 * motion.cells - 1 }}; (* Highest index of the solver's vectors: two entries for each cell *)
	OCPJ_ROW_ROUNDING : LREAL := 1.0E-9; (* A row that is broken by this share of its range counts as kept *)
END_VAR
TYPE
	OcpJCellsType : STRUCT (* Internal: a manoeuvre in cells of equal time and constant jerk, as a quadratic program. Its units are that time and OCPJ_MAX_JERK. *)
		CellTime : LREAL; (* [s] *)
		Start : ARRAY[0..3] OF LREAL; (* Index 0 is the jerk, and each further one sums the one before: the acceleration, and the control points of velocity and position. This is each sum before the first cell. *)
		Middle : ARRAY[0..3] OF LREAL; (* Of the range in which it must stay. The motion is a spline, so it stays between its control points. *)
		Half : ARRAY[0..3] OF LREAL; (* Half the width of that range *)
		Wanted : ARRAY[0..3] OF LREAL; (* Its value after the last cell, if that is a condition *)
		Conditions : DINT; (* At the end: two for each mode; for a landing also acceleration and velocity; for one to a target also position *)
		Behind : LREAL; (* If the last acceleration had lasted so many cells more, the velocity must still be in range *)
		Ahead : LREAL; (* Likewise. The two span the past and the first ramp of the shaped plan after a bridge. *)
		Frame : OcpJFrameType; (* At the start *)
		Turn : OcpJFrameType; (* The factor of one cell on each ringing *)
		Ringing : LREAL; (* The most that a probe may be left with; above 0 [the bound] *)
		Jerk : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* A guess, and in the end the nearest jerks that keep every row *)
		Reach : LREAL; (* No jerks within the limits lie farther from the guess, squared. The solver takes off what it has gone. *)
		EndFrame : OcpJFrameType; (* What they leave *)
	END_STRUCT;
	OcpJRowType : STRUCT (* Internal: a linear condition on the jerks of the cells *)
		Weight : ARRAY[0..OCPJ_LAST_ENTRY] OF LREAL; (* Of each jerk. The entries after them are for the solver. *)
		Excess : LREAL; (* By how much the weighted sum is too high *)
	END_STRUCT;
END_TYPE
FUNCTION OcpJGuess : BOOL (* Internal: gives the cells the jerks of a plan as their guess; returns whether that plan outlasts them *)
VAR_IN_OUT
	Guide : OcpJPlanType; (* From the start of the cells; not changed *)
	Cells : OcpJCellsType; (* With its CellTime *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Moment : LREAL; (* Its end [s] *)
	Index : DINT; (* The piece in which that lies *)
	Before : LREAL; (* The acceleration at the start of the cell [{{ unit }}/s^2] *)
	After : LREAL; (* The same at its end [{{ unit }}/s^2] *)
END_VAR
Index := 0;
After := Guide.Piece[0].Acceleration;
Guide.Piece[Guide.Count + 1].StartTime := OCPJ_NEVER;
FOR Cell := 0 TO OCPJ_LAST_CELL DO
	Moment := DINT_TO_LREAL(Cell + 1) * Cells.CellTime;
	WHILE Guide.Piece[Index + 1].StartTime <= Moment DO
		Index := Index + 1;
	END_WHILE;
	Before := After;
	After := Guide.Piece[Index].Acceleration + (Moment - Guide.Piece[Index].StartTime) * Guide.Piece[Index].Jerk;
	Cells.Jerk[Cell] := OCPJ_FOLLOWING * (After - Before) / (OCPJ_MAX_JERK * Cells.CellTime);
END_FOR;
(* The guess itself may lie as far from zero as any solution. *)
Cells.Reach := 4.0 * Cells.Reach;
OcpJGuess := Index < Guide.Count;
END_FUNCTION
