FUNCTION OcpJRoomAt : LREAL (* Internal: by how much braking from some time of a move from rest would fall short of a target [{{ unit }}] *)
VAR_INPUT
	Moment : LREAL; (* Within the plan [s] *)
	Goal : OcpJGoalType; (* With the limits that the move was planned for *)
END_VAR
VAR_IN_OUT
	Plan : OcpJPlanType; (* Not changed *)
	State : OcpJPieceType; (* Gets the state at that time, before the plan's Scale *)
END_VAR
VAR
	Index : DINT; (* The piece in which it lies *)
	Brake : OcpJRampsType; (* From there to rest *)
	Stopping : LREAL; (* The distance of that [{{ unit }}] *)
END_VAR
Index := OcpJPieceAt(Moment, Plan);
State := Plan.Piece[Index];
State.StartTime := OcpJAdvance(Moment - State.StartTime, State);
Stopping := OcpJRamps(Plan.Scale * State.Velocity, Plan.Scale * State.Acceleration, 0.0, Goal.Acceleration, Brake);
OcpJRoomAt := SEL(Plan.Scale < 0.0, 1.0, -1.0) * (Goal.Target - Plan.StartPosition - Plan.Scale * State.Position - Stopping);
END_FUNCTION
FUNCTION OcpJMayGoOn : BOOL (* Internal: whether a move from rest should keep speeding up for now, as a move to the new target would *)
VAR_INPUT
	Goal : OcpJGoalType; (* With the limits that the move was planned for *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* The running one, from rest; not changed *)
END_VAR
VAR
	Now : LREAL; (* The time of the last setpoint [s] *)
	Moment : LREAL; (* Until which it would go on [s] *)
	State : OcpJPieceType; (* At the time at hand, before the plan's Scale *)
	Room : LREAL; (* To brake from there [{{ unit }}] *)
	Speed : LREAL; (* That can no longer be avoided then [{{ unit }}/s] *)
END_VAR
OcpJMayGoOn := FALSE;
Now := Motion.Cycle * OCPJ_CYCLE_TIME;

(* The best time for a change is once the axis is at full speed. *)
Moment := Goal.Velocity / Goal.Acceleration + Goal.Acceleration / OCPJ_MAX_JERK;
IF Now < Moment AND Moment < 0.5 * Motion.Plan.Duration THEN
	Room := OcpJRoomAt(Moment, Goal, Motion.Plan, State);
	IF Room > Goal.Velocity * (1.5 * Motion.Delay + 10.0 * OCPJ_CYCLE_TIME) THEN
		OcpJMayGoOn := TRUE;
		RETURN;
	END_IF;
END_IF;

(* On the last ramp to full speed, a bridge has little room. So one to a nearer target must be proposed and run before that. *)
Moment := Now + 10.0 * OCPJ_CYCLE_TIME + Motion.Delay;
IF Moment < 0.5 * Motion.Plan.Duration AND (Motion.Plan.EndPosition - Goal.Target) * Motion.Plan.Scale > 0.0 THEN
	Room := OcpJRoomAt(Moment, Goal, Motion.Plan, State);
	Speed := ABS(Motion.Plan.Scale) * (State.Velocity + 0.5 * State.Acceleration * State.Acceleration / OCPJ_MAX_JERK);
	OcpJMayGoOn := Room > 1.2 * Motion.Delay * Speed AND Speed < 0.95 * Goal.Velocity;
END_IF;
END_FUNCTION
