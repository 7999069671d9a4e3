FUNCTION OcpJIsAllowed : BOOL (* Internal: whether a plan of Scale 1 keeps the velocity, the acceleration and the travel at every instant *)
VAR_INPUT
	FirstPiece : DINT; (* Earlier pieces are past *)
	Position : LREAL; (* Where the axis is. If that is outside the travel, the plan may not go farther out. [{{ unit }}] *)
	VelocityLimit : LREAL; (* [{{ unit }}/s] *)
	AccelerationLimit : LREAL; (* [{{ unit }}/s^2] *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* Not changed *)
	Reach : OcpJReachType; (* Gets the plan's *)
END_VAR
VAR
	Index : DINT; (* Index of Next *)
	Piece : OcpJPieceType; (* The piece at hand *)
	Next : OcpJPieceType; (* The state at its end *)
	Turning : OcpJPieceType; (* The state at which the axis turns round *)
	Span : LREAL; (* How long the piece lasts [s] *)
	Slowest : LREAL; (* Its lowest velocity [{{ unit }}/s] *)
	Fastest : LREAL; (* Its highest velocity [{{ unit }}/s] *)
	Crest : LREAL; (* Its velocity where the acceleration changes sign [{{ unit }}/s] *)
	Root : LREAL; (* The velocity is zero after 2 * Velocity / Root and after Root / Jerk [{{ unit }}/s^2] *)
	Solution : DINT; (* Which of these two *)
	Dividend : LREAL; (* Of that time *)
	Divisor : LREAL; (* Of that time *)
	TopVelocity : LREAL; (* The largest magnitude so far [{{ unit }}/s] *)
	TopAcceleration : LREAL; (* The largest magnitude so far [{{ unit }}/s^2] *)
	Slack : LREAL; (* What rounding may add to the reach [{{ unit }}] *)
END_VAR
Index := FirstPiece;
Next := Plan.Piece[Index];
Reach.Lowest := Next.Position;
Reach.Highest := Next.Position;
TopVelocity := ABS(Next.Velocity);
TopAcceleration := ABS(Next.Acceleration);

WHILE Index < Plan.Count DO
	Piece := Next;
	Index := Index + 1;
	Next := Plan.Piece[Index];
	Slowest := MIN(Piece.Velocity, Next.Velocity);
	Fastest := MAX(Piece.Velocity, Next.Velocity);
	IF Piece.Acceleration * Next.Acceleration < 0.0 AND Piece.Jerk <> 0.0 THEN
		Crest := Piece.Velocity - 0.5 * Piece.Acceleration * (Piece.Acceleration / Piece.Jerk);
		Slowest := MIN(Slowest, Crest);
		Fastest := MAX(Fastest, Crest);
	END_IF;

	IF Slowest < 0.0 AND Fastest > 0.0 THEN
		Span := Next.StartTime - Piece.StartTime;
		Root := SQRT(MAX(0.0, Piece.Acceleration * Piece.Acceleration - 2.0 * Piece.Jerk * Piece.Velocity));
		Root := SEL(Piece.Acceleration < 0.0, -Root, Root) - Piece.Acceleration;
		FOR Solution := 1 TO 2 DO
			Dividend := SEL(Solution = 1, Root, 2.0 * Piece.Velocity);
			Divisor := SEL(Solution = 1, Piece.Jerk, Root);
			IF ABS(Dividend) < Span * ABS(Divisor) THEN
				Turning := Piece;
				Turning.StartTime := OcpJAdvance(MAX(0.0, Dividend / Divisor), Turning);
				Reach.Lowest := MIN(Reach.Lowest, Turning.Position);
				Reach.Highest := MAX(Reach.Highest, Turning.Position);
			END_IF;
		END_FOR;
	END_IF;

	Reach.Lowest := MIN(Reach.Lowest, Next.Position);
	Reach.Highest := MAX(Reach.Highest, Next.Position);
	TopVelocity := MAX(TopVelocity, MAX(Fastest, -Slowest));
	TopAcceleration := MAX(TopAcceleration, ABS(Next.Acceleration));
END_WHILE;

Slack := OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * (ABS(Plan.StartPosition) + Reach.Highest - Reach.Lowest);
Reach.Lowest := Plan.StartPosition + Reach.Lowest;
Reach.Highest := Plan.StartPosition + Reach.Highest;
OcpJIsAllowed := TopVelocity <= VelocityLimit * OCPJ_LIMIT_SLACK AND TopAcceleration <= AccelerationLimit * OCPJ_LIMIT_SLACK
	AND Reach.Lowest + Slack >= MIN(Position, OCPJ_LOWEST_POSITION) AND Reach.Highest - Slack <= MAX(Position, OCPJ_HIGHEST_POSITION);
END_FUNCTION
