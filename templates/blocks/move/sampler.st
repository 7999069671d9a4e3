FUNCTION_BLOCK OcpJSampler (* Internal: gives the next setpoint of a motion in each call *)
VAR_OUTPUT
	Position : LREAL; (* [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
	HasArrived : BOOL; (* This setpoint is the last one *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Its Cycle counts up *)
END_VAR
VAR
	Moment : LREAL; (* The time in the plan [s] *)
	Tap : DINT; (* Which of the shaper's copies of the plan *)
	NextIndex : ARRAY[0..OCPJ_LAST_TAP] OF DINT; (* For each copy, the piece after the current one *)
	Index : DINT; (* That of the copy at hand, or of a plan that is not shaped *)
	Piece : OcpJPieceType; (* The current piece *)
	Span : LREAL; (* Since its start [s] *)
	Gain : LREAL; (* The acceleration that it has added [{{ unit }}/s^2] *)
	Weight : LREAL; (* Of the copy at hand *)
END_VAR
(* Count cycles: a running sum of seconds would gather rounding error. *)
Motion.Cycle := Motion.Cycle + 1.0;
HasArrived := Motion.Cycle >= Motion.LastCycle;

IF HasArrived THEN
	Position := Motion.Plan.EndPosition;
	Velocity := 0.0;
	Acceleration := 0.0;
ELSIF Motion.Cycle < 1.0 THEN
	Position := Motion.Plan.StartPosition;
	Velocity := 0.0;
	Acceleration := 0.0;
ELSIF Motion.Cycle < Motion.ShapedCycle THEN
	IF Motion.Cycle < 2.0 THEN
		Index := 1;
	END_IF;
	(* The end state starts after this time, so the search stops there at the latest. *)
	Moment := Motion.Cycle * OCPJ_CYCLE_TIME;
	WHILE Motion.Plan.Piece[Index].StartTime <= Moment DO
		Index := Index + 1;
	END_WHILE;
	Piece := Motion.Plan.Piece[Index - 1];
	Span := Moment - Piece.StartTime;
	Gain := Span * Piece.Jerk;
	Position := Motion.Plan.StartPosition + Motion.Plan.Scale * (Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0)));
	Velocity := Motion.Plan.Scale * (Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain));
	Acceleration := Motion.Plan.Scale * (Piece.Acceleration + Gain);
ELSE
	Position := 0.0;
	Velocity := 0.0;
	Acceleration := 0.0;
	FOR Tap := 0 TO OCPJ_LAST_TAP DO
		Moment := Motion.Cycle * OCPJ_CYCLE_TIME - Motion.Delay * OCPJ_TAP_DELAY[Tap];
		IF Motion.Cycle < Motion.ShapedCycle + 2.0 THEN
			NextIndex[Tap] := OcpJPieceAt(Moment, TRUE, Motion) + 1;
		END_IF;
		WHILE Motion.Plan.Piece[NextIndex[Tap]].StartTime <= Moment DO
			NextIndex[Tap] := NextIndex[Tap] + 1;
		END_WHILE;
		Piece := Motion.Plan.Piece[NextIndex[Tap] - 1];
		Span := Moment - Piece.StartTime;
		Gain := Span * Piece.Jerk;
		Weight := OCPJ_TAP_WEIGHT[Tap];
		Position := Position + Weight * (Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0)));
		Velocity := Velocity + Weight * (Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain));
		Acceleration := Acceleration + Weight * (Piece.Acceleration + Gain);
	END_FOR;
	Position := Motion.Plan.StartPosition + Position;
END_IF;
END_FUNCTION_BLOCK
