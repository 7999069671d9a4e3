VAR CONSTANT
	OCPJ_MOST_SENSITIVITY : LREAL := 1.9; (* The ringing that a wrong frequency may leave [OCPJ_SHAPER_RINGING] *)
	OCPJ_LANDING_CELLS : DINT := {{ motion.landing_cells }}; (* The cells of a landing *)
	OCPJ_FADING_CELLS : DINT := {{ motion.fading_cells }}; (* The fewest cells during which a bridge fades into the shaped plan *)
	OCPJ_LAST_CELL : DINT := {{ motion.most_cells - 1 }}; (* Highest index of any cells *)
END_VAR
TYPE
	OcpJCellsType : STRUCT (* Internal: a manoeuvre in cells of equal time and constant jerk. Its units are that time and OCPJ_MAX_JERK. *)
		Count : DINT; (* Number of cells *)
		CellTime : LREAL; (* [s] *)
		IsLanding : BOOL; (* It ends at rest. If FALSE it is a bridge, which fades into a shaped plan. *)
		Conditions : DINT; (* At its end: two for each mode, then acceleration, velocity and position *)
		Velocity : LREAL; (* At the start *)
		Acceleration : LREAL; (* At the start *)
		Frame : OcpJFrameType; (* At the start *)
		EndFrame : OcpJFrameType; (* At the end, once it is solved *)
		Distance : LREAL; (* To the target *)
		LowestVelocity : LREAL; (* Limit *)
		HighestVelocity : LREAL; (* Limit *)
		HighestAcceleration : LREAL; (* Limit, either way *)
		Lead : LREAL; (* OCPJ_SHAPER_LEAD in cells *)
		LeadSquare : LREAL; (* Likewise OCPJ_SHAPER_LEAD_SQUARE *)
		Side : LREAL; (* 1 or -1 if a bridge must leave room to brake for a target on that side; else 0 *)
		Braking : LREAL; (* The acceleration limit for that [{{ unit }}/s^2] *)
		Turn : OcpJFrameType; (* The factor of one cell on each ringing *)
		Sensitivity : LREAL; (* The most ringing that a wrong frequency may leave [OCPJ_SHAPER_RINGING] *)
		CalmsGuess : BOOL; (* Sensitivity sets no limit, but there is time to start from a guess that rings less *)
		Jerk : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* A guess, and in the end the solution *)
		Share : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* Of the limits, that the shaped plan leaves to each cell *)
		Offset : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* Where the shaped plan's copies are at the end of each cell, in cells after the last one *)
	END_STRUCT;
	OcpJRowType : STRUCT (* Internal: a linear condition on the cells' jerks *)
		FirstCell : DINT; (* The weights before it are 0 *)
		LastCell : DINT; (* The weights after it are 0 *)
		Weight : ARRAY[0..OCPJ_LAST_CELL] OF LREAL; (* Of each jerk *)
		Excess : LREAL; (* By how much the weighted sum is too high *)
	END_STRUCT;
END_TYPE
FUNCTION OcpJShapedStart : LREAL (* Internal: the state from which a plan must start for its shaped copies to continue a bridge; returns its position [{{ unit }}] *)
VAR_IN_OUT
	Cells : OcpJCellsType; (* The bridge; not changed *)
	State : OcpJPieceType; (* Gets the velocity and the acceleration *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Position : LREAL; (* After it, from the bridge alone and in the cells' units *)
	Velocity : LREAL; (* Likewise *)
	Acceleration : LREAL; (* Likewise *)
	Jerk : LREAL; (* In it *)
	Unit : LREAL; (* Of the cells' acceleration [{{ unit }}/s^2] *)
END_VAR
Position := 0.0;
Velocity := Cells.Velocity;
Acceleration := Cells.Acceleration;
FOR Cell := 0 TO Cells.Count - 1 DO
	Jerk := Cells.Jerk[Cell];
	Position := Position + Velocity + 0.5 * Acceleration + Jerk / 6.0;
	Velocity := Velocity + Acceleration + 0.5 * Jerk;
	Acceleration := Acceleration + Jerk;
END_FOR;

(* As the bridge ends, the most delayed copy starts, and the others have run ahead. Their average must be this state. *)
Velocity := Velocity - Acceleration * Cells.Lead;
Position := Position - Velocity * Cells.Lead - 0.5 * Acceleration * Cells.LeadSquare;
Unit := OCPJ_MAX_JERK * Cells.CellTime;
State.Acceleration := Acceleration * Unit;
State.Velocity := Velocity * Unit * Cells.CellTime;
OcpJShapedStart := Position * Unit * Cells.CellTime * Cells.CellTime;
END_FUNCTION
FUNCTION_BLOCK OcpJLayCells (* Internal: completes the cells of a manoeuvre with the modes, the shares and a first guess *)
VAR_INPUT
	FadingCells : DINT; (* The last ones of a bridge, which last as long as the shaper's delay; 0 for a landing *)
	Delay : LREAL; (* The shaper's [s] *)
	Following : LREAL; (* From 0 to 1: how much of Fastest the guess takes *)
END_VAR
VAR_IN_OUT
	Fastest : OcpJPlanType; (* The way that the axis would take with no regard for the frame; not changed *)
	Cells : OcpJCellsType; (* With its Count and CellTime *)
END_VAR
VAR
	Span : LREAL; (* Of a cell [Delay] *)
	Turn : OcpJTurn; (* For that time *)
	Cell : DINT; (* The cell at hand *)
	Shaped : LREAL; (* How long the shaped plan has run at its end [Delay] *)
	Tap : DINT; (* The first copy of the shaped plan that has not started by then *)
	Started : LREAL; (* The weight of those that have *)
	MeanDelay : LREAL; (* Their delays, weighted [Delay] *)
	Offset : LREAL; (* From the end of the cell to where they are, on average [Delay] *)
	Moment : LREAL; (* The end of the cell [s] *)
	Index : DINT; (* The piece of Fastest in which that lies *)
	Before : LREAL; (* The acceleration of Fastest at the start of the cell [{{ unit }}/s^2] *)
	After : LREAL; (* The same at its end [{{ unit }}/s^2] *)
END_VAR
Span := Cells.CellTime / Delay;
Cells.Lead := OCPJ_SHAPER_LEAD / Span;
Cells.LeadSquare := OCPJ_SHAPER_LEAD_SQUARE / (Span * Span);
Turn(Span := Span);
Cells.Turn := Turn.Factor;

Tap := 0;
Started := 0.0;
MeanDelay := 0.0;
Index := 0;
After := Fastest.Piece[0].Acceleration;
Fastest.Piece[Fastest.Count + 1].StartTime := OCPJ_NEVER;
FOR Cell := 0 TO Cells.Count - 1 DO
	IF Cell >= Cells.Count - FadingCells THEN
		(* The last copy starts as the bridge ends, so this stops there at the latest. *)
		Shaped := DINT_TO_LREAL(Cell + 1 + FadingCells - Cells.Count) * Span;
		WHILE OCPJ_TAP_DELAY[Tap] < Shaped - 1.0E-9 DO
			Started := Started + OCPJ_TAP_WEIGHT[Tap];
			MeanDelay := MeanDelay + OCPJ_TAP_WEIGHT[Tap] * OCPJ_TAP_DELAY[Tap];
			Offset := 1.0 - OCPJ_SHAPER_LEAD - MeanDelay / Started;
			Tap := Tap + 1;
		END_WHILE;
		Cells.Offset[Cell] := (Shaped - 1.0 + Offset) / Span;
	END_IF;
	Cells.Share[Cell] := 1.0 - Started;

	Cells.Jerk[Cell] := 0.0;
	IF Following > 0.0 THEN
		Moment := DINT_TO_LREAL(Cell + 1) * Cells.CellTime;
		WHILE Fastest.Piece[Index + 1].StartTime <= Moment DO
			Index := Index + 1;
		END_WHILE;
		Before := After;
		After := Fastest.Piece[Index].Acceleration + (Moment - Fastest.Piece[Index].StartTime) * Fastest.Piece[Index].Jerk;
		Cells.Jerk[Cell] := Following * (1.0 - Started) * (After - Before) / (OCPJ_MAX_JERK * Cells.CellTime);
	END_IF;
END_FOR;
END_FUNCTION_BLOCK
