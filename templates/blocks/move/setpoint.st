	(* Count cycles: a running sum of seconds would gather rounding error. *)
	Motion.Cycle := Motion.Cycle + 1.0;
	HasArrived := Motion.Cycle >= Motion.LastCycle;
	IF HasArrived OR Motion.Cycle < 1.0 THEN
		Position := SEL(HasArrived, Motion.Plan.StartPosition, Motion.Plan.EndPosition);
		SetVelocity := 0.0;
		SetAcceleration := 0.0;
	ELSIF Motion.Cycle < Motion.ShapedCycle THEN
		(* The usual setpoint needs no call, for which some compilers would copy all of Motion. *)
		IF Motion.Cycle < 2.0 THEN
			NextIndex := 1;
		END_IF;
		(* The end state starts after this time, so the search stops there at the latest. *)
		Moment := Motion.Cycle * OCPJ_CYCLE_TIME;
		WHILE Motion.Plan.Piece[NextIndex].StartTime <= Moment DO
			NextIndex := NextIndex + 1;
		END_WHILE;
		Piece := Motion.Plan.Piece[NextIndex - 1];
		Span := Moment - Piece.StartTime;
		Gain := Span * Piece.Jerk;
		Position := Motion.Plan.StartPosition + Motion.Plan.Scale * (Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Gain / 6.0)));
		SetVelocity := Motion.Plan.Scale * (Piece.Velocity + Span * (Piece.Acceleration + 0.5 * Gain));
		SetAcceleration := Motion.Plan.Scale * (Piece.Acceleration + Gain);
	ELSE
		Sampler(Motion := Motion);
		Position := Sampler.Position;
		SetVelocity := Sampler.Velocity;
		SetAcceleration := Sampler.Acceleration;
	END_IF;
