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
	Ramps : OcpJRampsType; (* From there to rest *)
	Stopping : LREAL; (* Their distance [{{ unit }}] *)
	Cycles : LREAL; (* Their duration *)
	Part : DINT; (* Index into Ramps *)
	Piece : OcpJPieceType; (* The state at its start *)
	Passed : LREAL; (* As in OcpJPass [{{ unit }}] *)
	Course : OcpJCourseType; (* Of braking *)
	Slack : LREAL; (* What rounding may add to a position [{{ unit }}] *)
	Ignored : BOOL; (* A result that does not count *)
END_VAR
Start.Velocity := Velocity;
Start.Acceleration := Acceleration;
Stopping := OcpJRamps(Velocity, Acceleration, 0.0, OCPJ_MAX_ACCELERATION, Ramps);
Cycles := OcpJCycles(Ramps.Span[0] + Ramps.Span[1] + Ramps.Span[2]);

(* From any state of a checked plan, braking keeps the velocity and the acceleration. Only the travel is in doubt. *)
Course.Lowest := Position;
Course.Highest := Position;
Passed := 0.0;
Piece := Start;
FOR Part := 0 TO 2 DO
	Piece.Jerk := Ramps.Jerk[Part];
	Ignored := OcpJPassTurns(Position, Piece, Ramps.Span[Part], Passed, Course);
	Piece.StartTime := OcpJAdvance(Ramps.Span[Part], Piece);
	Ignored := OcpJPass(Piece.StartTime, Position, Piece.Position, Passed, Course);
END_FOR;
Slack := OCPJ_POSITION_ROUNDING + OCPJ_ROUNDING * (ABS(Position) + Course.Highest - Course.Lowest);

(* On the last ramp of a move, rounding can make braking a cycle longer than the move. *)
HasStarted := Cycles <= Motion.LastCycle - Motion.Cycle
	AND Course.Lowest + Slack >= MIN(Position, OCPJ_LOWEST_POSITION) AND Course.Highest - Slack <= MAX(Position, OCPJ_HIGHEST_POSITION);
IF HasStarted THEN
	(* On that ramp, braking ends on the target. Rounding must not carry it past. *)
	IF ABS(Position + Stopping - Motion.Plan.EndPosition) > OCPJ_ROUNDING * (ABS(Position + Stopping) + ABS(Motion.Plan.StartPosition)) THEN
		Motion.Plan.EndPosition := Position + Stopping;
	END_IF;
	Motion.Plan.StartPosition := Position;
	Motion.Plan.Scale := 1.0;
	Motion.Plan.Count := 0;
	Motion.Plan.Piece[0] := Start;
	Ignored := OcpJAppendRamps(Ramps, Motion.Plan);
	Motion.ShapedCycle := OCPJ_NEVER;
	Motion.Cycle := 0.0;
	Motion.LastCycle := Cycles;
END_IF;
END_FUNCTION_BLOCK
