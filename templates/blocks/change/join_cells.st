FUNCTION OcpJJoinCells : BOOL (* Internal: turns the cells of a manoeuvre into pieces; returns whether they end where they should *)
VAR_INPUT
	Start : OcpJPieceType; (* The state before them, at time and position 0 *)
	HasTarget : BOOL; (* They must end on the plan's EndPosition. If FALSE, that is set. *)
END_VAR
VAR_IN_OUT
	Cells : OcpJCellsType; (* Not changed *)
	Plan : OcpJPlanType; (* With its StartPosition; gets the pieces *)
END_VAR
VAR
	Cell : DINT; (* The cell at hand *)
	Piece : OcpJPieceType; (* Its piece *)
	Drift : LREAL; (* A tiny steady velocity that takes up the rounding [{{ unit }}/s] *)
END_VAR
Piece := Start;
FOR Cell := 0 TO OCPJ_LAST_CELL DO
	Piece.Jerk := OCPJ_MAX_JERK * Cells.Jerk[Cell];
	Plan.Piece[Cell] := Piece;
	Piece.StartTime := OcpJAdvance(Cells.CellTime, Piece);
END_FOR;
Piece.Jerk := 0.0;
Plan.Count := OCPJ_LAST_CELL + 1;
Plan.Piece[Plan.Count] := Piece;
Plan.Duration := Piece.StartTime;
OcpJJoinCells := TRUE;

IF HasTarget THEN
	(* Closed by one setpoint, even a gap of a picometre would show as jerk on a slow axis with a fast cycle. *)
	Drift := (Plan.EndPosition - Plan.StartPosition - Piece.Position) / Plan.Duration;
	FOR Cell := 0 TO Plan.Count DO
		Plan.Piece[Cell].Position := Plan.Piece[Cell].Position + Drift * Plan.Piece[Cell].StartTime;
		Plan.Piece[Cell].Velocity := Plan.Piece[Cell].Velocity + Drift;
	END_FOR;
	OcpJJoinCells := ABS(Drift) * OCPJ_CYCLE_TIME <= OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * ABS(Plan.StartPosition);
ELSE
	Plan.EndPosition := Plan.StartPosition + Piece.Position;
END_IF;
END_FUNCTION
