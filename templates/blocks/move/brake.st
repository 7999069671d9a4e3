FUNCTION_BLOCK OcpJBrake (* Internal: replaces a motion by the fastest way to rest that the generated limits allow *)
VAR_INPUT
	Position : LREAL; (* The last setpoint [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
END_VAR
VAR_OUTPUT
	HasStarted : BOOL; (* FALSE while braking would end later than Motion or leave the travel, as it can where the axis turns round close to an end *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* The running one *)
END_VAR
VAR
	Start : OcpJPieceType; (* The last setpoint, at time and position 0 *)
	Goal : OcpJGoalType; (* To halt *)
	Plan : OcpJPlanType; (* From Start to rest *)
	Course : OcpJCourseType; (* Of that plan *)
	Budget : DINT; (* Enough to survey its three pieces at once *)
	Slack : LREAL; (* What rounding may add to a position [{{ unit }}] *)
	Survey : OcpJSurvey; (* Finds Course *)
END_VAR
Start.Velocity := Velocity;
Start.Acceleration := Acceleration;
Goal.IsHalt := TRUE;
Goal.Acceleration := OCPJ_MAX_ACCELERATION;
Plan.Count := 0;
HasStarted := OcpJFastest(Position, Start, Goal, OCPJ_EXACT_STEPS, Plan);

(* On the last ramp of a move, rounding can make braking a cycle longer than the move. *)
HasStarted := HasStarted AND OcpJCycles(Plan.Duration) <= Motion.LastCycle - Motion.Cycle;

(* From any state of a checked plan, braking keeps the velocity and the acceleration. *)
IF HasStarted THEN
	Course.Lowest := Position;
	Course.Highest := Position;
	Budget := 3 * (OCPJ_WORK_SURVEY + OCPJ_WORK_TURNS);
	Survey(Restart := TRUE, EndPiece := Plan.Count, Plan := Plan, Course := Course, Budget := Budget);
	Slack := OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * (ABS(Position) + Course.Highest - Course.Lowest);
	HasStarted := Course.Lowest + Slack >= MIN(Position, OCPJ_LOWEST_POSITION) AND Course.Highest - Slack <= MAX(Position, OCPJ_HIGHEST_POSITION);
END_IF;
IF HasStarted THEN
	(* On the last ramp of a move, braking ends on the target. Rounding must not carry it past. *)
	IF ABS(Plan.EndPosition - Motion.Plan.EndPosition) <= OCPJ_ROUNDING * (ABS(Plan.EndPosition) + ABS(Motion.Plan.StartPosition)) THEN
		Plan.EndPosition := Motion.Plan.EndPosition;
	END_IF;
	Motion.Plan := Plan;
	Motion.ShapedCycle := OCPJ_NEVER;
	Motion.Cycle := 0.0;
	Motion.LastCycle := OcpJCycles(Plan.Duration);
END_IF;
END_FUNCTION_BLOCK
