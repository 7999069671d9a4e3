VAR CONSTANT
	OCPJ_AXIS_REACH : LREAL := 1.0E15; (* The farthest position that the axis is given [axis units] *)
END_VAR
{% include "adapter/reader-head.st" %}
VAR
	ReadStatus : MC_ReadStatus;
END_VAR
ReadStatus(Axis := Axis, Enable := Enable);
IsPowered := ReadStatus.Valid AND NOT ReadStatus.Disabled AND NOT ReadStatus.Errorstop;
IsStanding := ReadStatus.StandStill;
Position := Axis.fSetPosition;
{%- if is_endless %}
(* Movement type 0 is a modulo axis. *)
Period := SEL(Axis.iMovementType = 0, 0.0, Axis.fPositionPeriod);
{%- endif %}
(* This is the bus cycle task's. In any other task, SoftMotion's blocks report an error. *)
CycleTime := Axis.fTaskCycle;

ErrorID := 0;
IF ReadStatus.Error THEN
	ErrorID := ReadStatus.ErrorID;
END_IF;
END_FUNCTION_BLOCK
{% include "adapter/follower-head.st" %}
VAR
	FollowValues : SMC_FollowSetValues;
	TakeOver : MC_Halt;
END_VAR
(* Bits 0 to 2 of the mask: position, velocity and acceleration. *)
FollowValues(
	Axis := Axis,
	bExecute := Follow,
	dwValueMask := 7,
	fSetPosition := Position,
	fSetVelocity := Velocity,
	fSetAcceleration := Acceleration);

(* Clearing bExecute does not end the following; another command does. The axis is at rest by then. *)
TakeOver(
	Axis := Axis,
	Execute := NOT Follow AND FollowValues.bBusy AND NOT TakeOver.Error,
	Deceleration := Deceleration,
	Jerk := Jerk);

IsFollowing := FollowValues.bBusy;
IsAborted := FollowValues.bCommandAborted;
IsReleased := NOT FollowValues.bBusy AND NOT TakeOver.Busy;
Error := FollowValues.bError;
ErrorID := FollowValues.iErrorID;
END_FUNCTION_BLOCK
