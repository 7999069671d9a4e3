FUNCTION OcpJMakeJob : BOOL (* Internal: turns a command into the planner's job; returns whether it lies in the planner's range *)
VAR_INPUT
	StartPosition : LREAL; (* [{{ unit }}] *)
	Command : OcpJGoalType; (* With the override in its Velocity *)
END_VAR
VAR_IN_OUT
	Job : OcpJJobType; (* Gets all its members *)
END_VAR
Job.StartPosition := StartPosition;
Job.Target := Command.Target;
Job.Distance := ABS(Command.Target - StartPosition);
Job.Velocity := Command.Velocity;
Job.Acceleration := Command.Acceleration;
Job.Omega := Command.Omega;
Job.IsChanged := Job.Velocity <> OCPJ_MAX_VELOCITY OR Job.Acceleration <> OCPJ_MAX_ACCELERATION OR Job.Omega <> OCPJ_TWO_PI * OCPJ_FREQUENCY;
OcpJMakeJob := Job.Distance <= OCPJ_STROKE * OCPJ_INPUT_SLACK
	AND MIN(Job.Velocity / OCPJ_MAX_VELOCITY, Job.Acceleration / OCPJ_MAX_ACCELERATION) >= 0.99 * OCPJ_LOWEST_SHARE;
END_FUNCTION
{% include "blocks/move/shaped_start.st" %}
FUNCTION_BLOCK OcpJStarter (* Internal: plans the next move from rest, beside the running one if need be, and starts it *)
VAR_INPUT
	Restart : BOOL; (* Goal comes from a new command, and no plan is half done *)
	StartPosition : LREAL; (* Where the axis stands or will stand [{{ unit }}] *)
	Goal : OcpJGoalType; (* With the override in its Velocity *)
	IsAtRest : BOOL; (* The move may start now *)
END_VAR
VAR_OUTPUT
	IsPlanning : BOOL; (* The planner has worked in this call *)
	HasStarted : BOOL; (* Motion is the new move *)
	Stretch : LREAL; (* By this factor it runs slower than it could, to arrive when it is due *)
	TopSpeed : LREAL; (* With a Stretch above 1, the highest that it reaches [{{ unit }}/s] *)
	ErrorID : DINT; (* OCPJ_NO_ERROR, OCPJ_ERROR_STROKE or OCPJ_ERROR_NO_PLAN *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* Changes only while the axis is at rest *)
END_VAR
VAR
	Planner : OcpJPlanner; (* Holds the plan for Job *)
	Job : OcpJJobType; (* What it was last asked *)
	JobIsNew : BOOL; (* In this call *)
	IsShaped : BOOL; (* The move is the fastest one through the shaper, and not the planner's *)
	Spare : LREAL; (* The time that the plan before the shaper has until the move is due [s] *)
	Curve : OcpJCurveType; (* Not used: only its duration counts *)
	Shaped : OcpJShapedStart; (* Makes that move *)
	Piece : OcpJPieceType; (* The state in the cycle before the last *)
	Moment : LREAL; (* The time of that cycle [s] *)
	Index : DINT; (* The piece in which it lies *)
END_VAR
JobIsNew := Restart OR HasStarted OR ErrorID <> OCPJ_NO_ERROR;
IF NOT JobIsNew THEN
	JobIsNew := StartPosition <> Job.StartPosition OR Goal.Target <> Job.Target OR Goal.Velocity <> Job.Velocity
		OR Goal.Acceleration <> Job.Acceleration OR Goal.Omega <> Job.Omega;
END_IF;
IF JobIsNew THEN
	(* The planner would never finish for an override or a command that keeps changing. *)
	IsShaped := IsAtRest AND IsPlanning AND NOT Planner.IsReady AND NOT Restart;
	IsShaped := NOT OcpJMakeJob(StartPosition, Goal, Job) OR IsShaped OR Goal.IsStreamed;
	IsShaped := IsShaped AND Job.Distance > OCPJ_NEGLIGIBLE_DISTANCE;
END_IF;

(* Slowing the planner's move down would detune it. A plan that the shaper follows may run at any pace. *)
Spare := 0.0;
IF Goal.DueCycles > 0.0 THEN
	Spare := Goal.DueCycles * OCPJ_CYCLE_TIME - OCPJ_SHAPER_ANGLE / Goal.Omega;
	IF IsAtRest AND Job.Distance > OCPJ_NEGLIGIBLE_DISTANCE THEN
		IsShaped := Spare > OcpJSCurve(Job.Distance, Job.Velocity, Job.Acceleration, Curve) OR IsShaped;
	END_IF;
END_IF;

HasStarted := FALSE;
ErrorID := OCPJ_NO_ERROR;
IF Goal.HasOpenStart THEN
	IF IsAtRest AND Job.Distance > OCPJ_STROKE * OCPJ_INPUT_SLACK THEN
		ErrorID := OCPJ_ERROR_STROKE;
		IsPlanning := FALSE;
		RETURN;
	END_IF;
END_IF;
IsPlanning := NOT IsShaped AND (JobIsNew OR NOT Planner.IsReady);
IF IsPlanning THEN
	Planner(Restart := JobIsNew, Job := Job);
	ErrorID := Planner.ErrorID;
	IsShaped := Planner.IsShaped;
END_IF;
IF NOT IsAtRest OR NOT (IsShaped OR Planner.IsReady) THEN
	RETURN;
END_IF;

Motion.Omega := Goal.Omega;
Motion.Delay := OCPJ_SHAPER_ANGLE / Goal.Omega;
Stretch := 1.0;
IF IsShaped THEN
	Shaped(Job := Job, Spare := Spare, Motion := Motion);
	IF NOT Shaped.Fits THEN
		ErrorID := OCPJ_ERROR_NO_PLAN;
		RETURN;
	END_IF;
	Stretch := Shaped.Stretch;
	TopSpeed := Shaped.TopSpeed;
ELSE
	Motion.Plan := Planner.Plan;
	Motion.ShapedCycle := OCPJ_NEVER;
	Motion.FirstShaped := Motion.Plan.Count + 1;
	Motion.LastCycle := OcpJCycles(Motion.Plan.Duration);

	(* The end of a move can be too small to change the position. Waiting for it would make Done late.
	   The next move may overlap what is cut off, so that must be too short to show as jerk. *)
	Moment := (Motion.LastCycle - 1.0) * OCPJ_CYCLE_TIME;
	IF Moment > 0.0 AND Motion.Plan.Duration - Moment < 0.001 * OCPJ_CYCLE_TIME THEN
		Index := Motion.Plan.Count - 1;
		WHILE Motion.Plan.Piece[Index].StartTime > Moment DO
			Index := Index - 1;
		END_WHILE;
		Piece := Motion.Plan.Piece[Index];
		Piece.StartTime := OcpJAdvance(Moment - Piece.StartTime, Piece);
		IF StartPosition + Motion.Plan.Scale * Piece.Position = Goal.Target THEN
			Motion.LastCycle := Motion.LastCycle - 1.0;
		END_IF;
	END_IF;
END_IF;

(* A move that would be early, but is due too soon for the shaper, starts before its time 0. *)
HasStarted := TRUE;
Motion.Cycle := MIN(0.0, Motion.LastCycle - Goal.DueCycles);
END_FUNCTION_BLOCK
