FUNCTION OcpJStopShift : LREAL (* Internal: how much longer a move from rest must cruise to reach another target, or OCPJ_NEVER if it cannot [s] *)
VAR_INPUT
	Goal : OcpJGoalType; (* With the limits that the move was planned for *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* The running one; not changed *)
END_VAR
VAR
	Cruise : OcpJPieceType; (* The frame is at rest in it, so its length changes no ringing *)
	CruiseEnd : LREAL; (* As planned so far [s] *)
	Later : LREAL; (* The result [s] *)
END_VAR
OcpJStopShift := OCPJ_NEVER;
Cruise := Motion.Plan.Piece[Motion.Plan.Cruise];
IF Motion.Plan.Cruise > 0 AND ABS(Motion.Plan.Scale) * Cruise.Velocity >= OCPJ_FULL_SPEED * Goal.Velocity
	AND ABS(Goal.Target - Motion.Plan.StartPosition) <= OCPJ_LONGEST_CRUISE * OCPJ_STROKE THEN
	CruiseEnd := Motion.Plan.Piece[Motion.Plan.Cruise + 1].StartTime;
	Later := ((Goal.Target - Motion.Plan.StartPosition) / Motion.Plan.Scale - Motion.Plan.Piece[Motion.Plan.Count].Position) / Cruise.Velocity;
	IF MIN(CruiseEnd, CruiseEnd + Later) > Motion.Cycle * OCPJ_CYCLE_TIME AND CruiseEnd + Later >= Cruise.StartTime THEN
		OcpJStopShift := Later;
	END_IF;
END_IF;
END_FUNCTION
FUNCTION OcpJShiftStop : LREAL (* Internal: makes a move from rest cruise longer or shorter; returns its last cycle *)
VAR_INPUT
	Later : LREAL; (* From OcpJStopShift [s] *)
	Target : LREAL; (* Where that leads [{{ unit }}] *)
END_VAR
VAR_IN_OUT
	Running : OcpJMotionType; (* Not changed *)
	Motion : OcpJMotionType; (* Gets the new move *)
END_VAR
VAR
	Farther : LREAL; (* Before the plan's Scale [{{ unit }}] *)
	Index : DINT; (* Of a piece *)
END_VAR
Motion := Running;
Farther := Later * Motion.Plan.Piece[Motion.Plan.Cruise].Velocity;
FOR Index := Motion.Plan.Cruise + 1 TO Motion.Plan.Count DO
	Motion.Plan.Piece[Index].StartTime := Motion.Plan.Piece[Index].StartTime + Later;
	Motion.Plan.Piece[Index].Position := Motion.Plan.Piece[Index].Position + Farther;
END_FOR;
Motion.Plan.Duration := Motion.Plan.Piece[Motion.Plan.Count].StartTime;
Motion.Plan.EndPosition := Target;
Motion.Course.Lowest := Target;
Motion.Course.Highest := Target;
OcpJShiftStop := OcpJCycles(Motion.Plan.Duration);
END_FUNCTION
