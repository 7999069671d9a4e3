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
