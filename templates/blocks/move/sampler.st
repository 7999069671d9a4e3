FUNCTION_BLOCK OcpJSampler (* Internal: gives the setpoint of a motion that runs through the shaper, in each cycle *)
VAR_OUTPUT
	Position : LREAL; (* [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Not changed *)
END_VAR
VAR
	Moment : LREAL; (* The time in the plan [s] *)
	Tap : DINT; (* Which of the shaper's copies of the plan *)
	NextIndex : ARRAY[0..OCPJ_LAST_TAP] OF DINT; (* For each copy, the piece after the current one *)
	Piece : OcpJPieceType; (* The current piece *)
	Span : LREAL; (* Since its start [s] *)
	Gain : LREAL; (* The acceleration that it has added [{{ unit }}/s^2] *)
	Weight : LREAL; (* Of the copy at hand *)
END_VAR
Position := 0.0;
Velocity := 0.0;
Acceleration := 0.0;
FOR Tap := 0 TO OCPJ_LAST_TAP DO
	Moment := Motion.Cycle * OCPJ_CYCLE_TIME - Motion.Delay * OCPJ_TAP_DELAY[Tap];
	IF Motion.Cycle < Motion.ShapedCycle + 2.0 THEN
		NextIndex[Tap] := OcpJPieceAt(Moment, TRUE, Motion) + 1;
	ELSE
		WHILE Motion.Plan.Piece[NextIndex[Tap]].StartTime <= Moment DO
			NextIndex[Tap] := NextIndex[Tap] + 1;
		END_WHILE;
	END_IF;
	Piece := Motion.Plan.Piece[NextIndex[Tap] - 1];
	Span := Moment - Piece.StartTime;
	Gain := Span * Piece.Jerk;
	Weight := OCPJ_TAP_WEIGHT[Tap];
	Position := Position + Weight * (Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0)));
	Velocity := Velocity + Weight * (Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain));
	Acceleration := Acceleration + Weight * (Piece.Acceleration + Gain);
END_FOR;
Position := Motion.Plan.StartPosition + Position;
END_FUNCTION_BLOCK
