FUNCTION OcpJPass : BOOL (* Internal: notes in a course that a plan passes a place; returns whether it has moved by more than rounding *)
VAR_INPUT
	Moment : LREAL; (* Until when the axis may still be on its way there [s] *)
	Origin : LREAL; (* From where its positions count [{{ unit }}] *)
	Position : LREAL; (* The place [{{ unit }}] *)
END_VAR
VAR_IN_OUT
	Passed : LREAL; (* The last one that was noted. The plan has not turned round since. [{{ unit }}] *)
	Course : OcpJCourseType; (* Gets the place *)
END_VAR
OcpJPass := FALSE;
IF ABS(Position - Passed) > OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * (ABS(Origin) + ABS(Position)) THEN
	IF Position > Passed THEN
		Course.Highest := MAX(Course.Highest, Origin + Position);
		Course.RisesUntil := MAX(Course.RisesUntil, Moment);
	ELSE
		Course.Lowest := MIN(Course.Lowest, Origin + Position);
		Course.FallsUntil := MAX(Course.FallsUntil, Moment);
	END_IF;
	Passed := Position;
	OcpJPass := TRUE;
END_IF;
END_FUNCTION
FUNCTION OcpJPassTurns : BOOL (* Internal: notes in a course where a piece turns round; returns whether it does *)
VAR_INPUT
	Origin : LREAL; (* From where its position counts [{{ unit }}] *)
	Piece : OcpJPieceType; (* Its StartTime counts as Moment does in OcpJPass *)
	Span : LREAL; (* How long it lasts [s] *)
END_VAR
VAR_IN_OUT
	Passed : LREAL; (* As in OcpJPass [{{ unit }}] *)
	Course : OcpJCourseType; (* Gets the turns *)
END_VAR
VAR
	Root : LREAL; (* The velocity is zero after 2 * Velocity / Root, and later after Root / Jerk [{{ unit }}/s^2] *)
	Solution : DINT; (* Which of these two *)
	Dividend : LREAL; (* Of that time *)
	Divisor : LREAL; (* Of that time *)
	Turning : OcpJPieceType; (* The state then *)
END_VAR
OcpJPassTurns := FALSE;
Root := SQRT(MAX(0.0, Piece.Acceleration * Piece.Acceleration - 2.0 * Piece.Jerk * Piece.Velocity));
Root := SEL(Piece.Acceleration < 0.0, -Root, Root) - Piece.Acceleration;
FOR Solution := 1 TO 2 DO
	Dividend := SEL(Solution = 1, Root, 2.0 * Piece.Velocity);
	Divisor := SEL(Solution = 1, Piece.Jerk, Root);
	IF Dividend * Divisor > 0.0 AND ABS(Dividend) < Span * ABS(Divisor) THEN
		Turning := Piece;
		Turning.StartTime := OcpJAdvance(Dividend / Divisor, Turning);
		OcpJPassTurns := OcpJPass(Turning.StartTime, Origin, Turning.Position, Passed, Course);
	END_IF;
END_FOR;
END_FUNCTION
FUNCTION_BLOCK OcpJSurvey (* Internal: finds the exact course of some pieces of a plan of Scale 1, over several calls if need be *)
VAR_INPUT
	Restart : BOOL; (* The pieces are new *)
	FirstPiece : DINT; (* Index of the first *)
	EndPiece : DINT; (* Index of the state after the last *)
	Lag : LREAL; (* By so much the setpoints may follow the pieces [s] *)
END_VAR
VAR_OUTPUT
	IsReady : BOOL; (* Course holds them all *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* Not changed *)
	Course : OcpJCourseType; (* Only widens *)
	Budget : DINT; (* The work that this cycle has left *)
END_VAR
VAR
	Index : DINT; (* Of Next *)
	Piece : OcpJPieceType; (* The piece at hand *)
	Next : OcpJPieceType; (* The state at its end *)
	Crest : LREAL; (* Its velocity where the acceleration changes sign, or else at its start [{{ unit }}/s] *)
	Passed : LREAL; (* As in OcpJPass [{{ unit }}] *)
	HasMoved : BOOL; (* Not used *)
END_VAR
IF Restart THEN
	Index := FirstPiece;
	Next := Plan.Piece[Index];
	Passed := Next.Position;
	Next.StartTime := Next.StartTime + Lag;
END_IF;

WHILE Index < EndPiece AND Budget >= OCPJ_WORK_SURVEY + OCPJ_WORK_TURNS DO
	Budget := Budget - OCPJ_WORK_SURVEY;
	Piece := Next;
	Index := Index + 1;
	Next := Plan.Piece[Index];
	Next.StartTime := Next.StartTime + Lag;
	Crest := Piece.Velocity;
	IF Piece.Acceleration * Next.Acceleration < 0.0 AND Piece.Jerk <> 0.0 THEN
		Crest := Crest - 0.5 * Piece.Acceleration * (Piece.Acceleration / Piece.Jerk);
	END_IF;
	IF MIN(Crest * Piece.Velocity, Crest * Next.Velocity) < 0.0 THEN
		Budget := Budget - OCPJ_WORK_TURNS;
		HasMoved := OcpJPassTurns(Plan.StartPosition, Piece, Next.StartTime - Piece.StartTime, Passed, Course);
	END_IF;
	HasMoved := OcpJPass(Next.StartTime, Plan.StartPosition, Next.Position, Passed, Course);
	Course.TopVelocity := MAX(Course.TopVelocity, MAX(ABS(Piece.Velocity), ABS(Crest)));
	Course.TopAcceleration := MAX(Course.TopAcceleration, ABS(Piece.Acceleration));
	Course.TopJerk := MAX(Course.TopJerk, ABS(Piece.Jerk));
END_WHILE;
IsReady := Index >= EndPiece;
END_FUNCTION_BLOCK
