VAR CONSTANT
	OCPJ_PEAK_SLACK : LREAL := 1.0000001; (* What rounding may add to a limit *)
	OCPJ_REVERSE_SLACK : LREAL := 1.0E-9; (* What rounding may leave of a velocity backwards, as a share of the highest *)
END_VAR
FUNCTION_BLOCK OcpJCheck (* Internal: turns stretches into a plan from rest, and checks it *)
VAR_INPUT
	Job : OcpJJobType; (* The move to make *)
END_VAR
VAR_OUTPUT
	Passes : BOOL; (* It keeps all limits, never reverses, and ends at rest on the target *)
END_VAR
VAR_IN_OUT
	Stretches : OcpJStretchListType; (* Not changed *)
	Plan : OcpJPlanType; (* May run only if it passes *)
END_VAR
VAR
	Index : DINT; (* The stretch at hand *)
	Piece : OcpJPieceType; (* Its jerk, and the state at its start *)
	Span : LREAL; (* How long it lasts [s] *)
	Reached : LREAL; (* The acceleration at its end [{{ unit }}/s^2] *)
	Mean : LREAL; (* Its mean acceleration [{{ unit }}/s^2] *)
	Turn : LREAL; (* The velocity where its acceleration is zero [{{ unit }}/s] *)
	Fastest : LREAL; (* The highest velocity so far [{{ unit }}/s] *)
	Slowest : LREAL; (* The lowest [{{ unit }}/s] *)
	Steepest : LREAL; (* The largest magnitude of the acceleration so far [{{ unit }}/s^2] *)
	Shortest : LREAL; (* Below 0 if pulses overlap so far that their jerks would add up [s] *)
END_VAR
Piece.StartTime := 0.0;
Piece.Position := 0.0;
Piece.Velocity := 0.0;
Piece.Acceleration := 0.0;
Fastest := 0.0;
Slowest := 0.0;
Steepest := 0.0;
Shortest := 0.0;

FOR Index := 0 TO Stretches.Last DO
	Span := Stretches.Span[Index];
	Shortest := MIN(Shortest, Span);
	Piece.Jerk := Stretches.Jerk[Index];

	IF Piece.Jerk = 0.0 THEN
		(* What rounding leaves of an acceleration or a velocity would grow over a long pause. *)
		IF ABS(Piece.Acceleration) < OCPJ_ROUNDING * Steepest THEN
			Piece.Acceleration := 0.0;
			Piece.Velocity := SEL(ABS(Piece.Velocity) < OCPJ_ROUNDING * Fastest, Piece.Velocity, 0.0);
		END_IF;
		Plan.Piece[Index] := Piece;
		Piece.Position := Piece.Position + Span * (Piece.Velocity + 0.5 * Span * Piece.Acceleration);
		Piece.Velocity := Piece.Velocity + Span * Piece.Acceleration;
	ELSE
		Plan.Piece[Index] := Piece;
		Reached := Piece.Acceleration + Span * Piece.Jerk;
		Mean := 0.5 * (Piece.Acceleration + Reached);
		Piece.Position := Piece.Position + Span * (Piece.Velocity + Span * (0.5 * Piece.Acceleration + Mean) / 3.0);
		Steepest := MAX(Steepest, ABS(Reached));

		(* The velocity can only turn where a ramp takes the acceleration through zero, or off it. *)
		IF Piece.Acceleration * Reached <= 0.0 THEN
			Turn := Piece.Velocity - 0.5 * Piece.Acceleration * Piece.Acceleration / Piece.Jerk;
			Fastest := MAX(Fastest, Turn);
			Slowest := MIN(Slowest, Turn);
		END_IF;
		Piece.Velocity := Piece.Velocity + Span * Mean;
		Piece.Acceleration := Reached;
	END_IF;
	Piece.StartTime := Piece.StartTime + Span;
END_FOR;

Plan.Count := Stretches.Last + 1;
Plan.Piece[Plan.Count] := Piece;
Plan.Duration := Piece.StartTime;
Plan.Cruise := SEL(Plan.Piece[Stretches.Cruise].Jerk = 0.0 AND Plan.Piece[Stretches.Cruise].Acceleration = 0.0, 0, Stretches.Cruise);
Plan.Scale := OcpJScale(Job.Target - Job.StartPosition, Piece);
Passes := Plan.Scale <> 0.0 AND Shortest >= 0.0 AND Slowest >= -OCPJ_REVERSE_SLACK * Fastest
	AND ABS(Plan.Scale) * Fastest <= Job.Velocity * OCPJ_PEAK_SLACK
	AND ABS(Plan.Scale) * Steepest <= Job.Acceleration * OCPJ_PEAK_SLACK;
END_FUNCTION_BLOCK
