FUNCTION OcpJShiftStop : BOOL (* Internal: sends a move from rest to another target by a longer or shorter cruise; returns whether it can *)
VAR_INPUT
	Goal : OcpJGoalType; (* With the limits that the move was planned for *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* The running one *)
END_VAR
VAR
	Cruise : OcpJPieceType; (* The frame is at rest in it, so its length changes no ringing *)
	CruiseEnd : LREAL; (* As planned so far [s] *)
	Farther : LREAL; (* How much, before the plan's Scale [{{ unit }}] *)
	Later : LREAL; (* How much [s] *)
	Index : DINT; (* Of a piece *)
END_VAR
OcpJShiftStop := FALSE;
Cruise := Motion.Plan.Piece[Motion.Plan.Cruise];
IF Motion.Plan.Cruise = 0 OR ABS(Motion.Plan.Scale) * Cruise.Velocity < 0.99 * Goal.Velocity
	OR ABS(Goal.Target - Motion.Plan.StartPosition) > 4.0 * OCPJ_STROKE THEN
	RETURN;
END_IF;

CruiseEnd := Motion.Plan.Piece[Motion.Plan.Cruise + 1].StartTime;
Farther := (Goal.Target - Motion.Plan.StartPosition) / Motion.Plan.Scale - Motion.Plan.Piece[Motion.Plan.Count].Position;
Later := Farther / Cruise.Velocity;
IF MIN(CruiseEnd, CruiseEnd + Later) <= Motion.Cycle * OCPJ_CYCLE_TIME OR CruiseEnd + Later < Cruise.StartTime THEN
	RETURN;
END_IF;

FOR Index := Motion.Plan.Cruise + 1 TO Motion.Plan.Count DO
	Motion.Plan.Piece[Index].StartTime := Motion.Plan.Piece[Index].StartTime + Later;
	Motion.Plan.Piece[Index].Position := Motion.Plan.Piece[Index].Position + Farther;
END_FOR;
Motion.Plan.Duration := Motion.Plan.Piece[Motion.Plan.Count].StartTime;
Motion.Plan.EndPosition := Goal.Target;
Motion.LastCycle := OcpJCycles(Motion.Plan.Duration);
Motion.Reach.Lowest := MIN(Motion.Plan.StartPosition, Goal.Target);
Motion.Reach.Highest := MAX(Motion.Plan.StartPosition, Goal.Target);
OcpJShiftStop := TRUE;
END_FUNCTION
FUNCTION OcpJMayGoOn : BOOL (* Internal: whether a move from rest should keep speeding up for now, as a move to a nearer target would *)
VAR_INPUT
	Goal : OcpJGoalType; (* With the limits that the move was planned for *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* The running one, from rest; not changed *)
END_VAR
VAR
	Moment : LREAL; (* Far enough ahead for a bridge to be proposed and to run [s] *)
	Index : DINT; (* The piece in which it lies *)
	State : OcpJPieceType; (* At that time, before the plan's Scale *)
	Speed : LREAL; (* That can no longer be avoided then. Close to the limit, a bridge has little room. [{{ unit }}/s] *)
	Brake : OcpJRampsType; (* From there to rest *)
	Rest : LREAL; (* Where that leads [{{ unit }}] *)
END_VAR
OcpJMayGoOn := FALSE;
Moment := (Motion.Cycle + 10.0) * OCPJ_CYCLE_TIME + 1.5 * Motion.Delay;
Index := OcpJPieceAt(Moment, Motion.Plan);
IF SEL(Motion.Plan.Cruise > 0, Moment < 0.5 * Motion.Plan.Duration, Index < Motion.Plan.Cruise) THEN
	State := Motion.Plan.Piece[Index];
	State.StartTime := OcpJAdvance(Moment - State.StartTime, State);
	Speed := ABS(Motion.Plan.Scale) * (State.Velocity + 0.5 * State.Acceleration * State.Acceleration / OCPJ_MAX_JERK);
	Rest := OcpJRamps(Motion.Plan.Scale * State.Velocity, Motion.Plan.Scale * State.Acceleration, 0.0, Goal.Acceleration, Brake);
	Rest := Motion.Plan.StartPosition + Motion.Plan.Scale * State.Position + Rest;
	OcpJMayGoOn := (Goal.Target - Rest) * Motion.Plan.Scale > 0.0 AND (Motion.Plan.EndPosition - Goal.Target) * Motion.Plan.Scale > 0.0
		AND Speed < 0.95 * Goal.Velocity;
END_IF;
END_FUNCTION
