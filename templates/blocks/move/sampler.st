FUNCTION_BLOCK OcpJSampler (* Internal: gives the next setpoint of a plan in each call *)
VAR_INPUT
	Restart : BOOL; (* The plan is new, and its time 0 was the cycle before this one *)
	Plan : OcpJPlanType; (* The move to sample *)
END_VAR
VAR_OUTPUT
	Position : LREAL; (* [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
	HasArrived : BOOL; (* This setpoint is the last one *)
END_VAR
VAR
	Cycles : LREAL; (* A whole number: exact in LREAL, and it cannot overflow as a DINT could *)
	Elapsed : LREAL; (* Since the start of the plan [s] *)
	Remaining : LREAL; (* Until its end [s] *)
	NextIndex : DINT; (* The piece after the current one *)
	Piece : OcpJPieceType; (* The current piece *)
	Span : LREAL; (* Since its start [s] *)
	Gain : LREAL; (* The acceleration that it has added [{{ unit }}/s^2] *)
END_VAR
IF Restart THEN
	Cycles := 0.0;
	NextIndex := 1;
END_IF;

(* Count cycles: a running sum of seconds would gather rounding error. *)
Cycles := Cycles + 1.0;
Elapsed := Cycles * OCPJ_CYCLE_TIME;
Remaining := Plan.Duration - Elapsed;
HasArrived := Remaining <= OCPJ_END_TOLERANCE;

IF NOT HasArrived THEN
	(* The end state starts at Duration, so this stops there at the latest. *)
	WHILE Plan.Piece[NextIndex].StartTime <= Elapsed DO
		NextIndex := NextIndex + 1;
	END_WHILE;
	Piece := Plan.Piece[NextIndex - 1];
	Span := Elapsed - Piece.StartTime;
	Gain := Span * Piece.Jerk;
	Position := Plan.StartPosition + Plan.Scale * (Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0)));
	Velocity := Plan.Scale * (Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain));
	Acceleration := Plan.Scale * (Piece.Acceleration + Gain);

	(* The rest of the move can be too small to change the position. Waiting for it would make Done late.
	   The next move may overlap what is cut off, so that must be too short to show as jerk. *)
	HasArrived := Position = Plan.EndPosition AND Remaining < 0.001 * OCPJ_CYCLE_TIME;
END_IF;

IF HasArrived THEN
	Position := Plan.EndPosition;
	Velocity := 0.0;
	Acceleration := 0.0;
END_IF;
END_FUNCTION_BLOCK
