(* After the manual of SM3_Basic 4.14. AXIS_REF_SM3 is a function block there. *)
TYPE
	AXIS_REF_SM3 : STRUCT
		fTaskCycle : LREAL;
		fSetPosition : LREAL;
		iMovementType : INT;
		fPositionPeriod : LREAL;
		StandInIndex : DINT;
	END_STRUCT;
END_TYPE

(* It is called first in each cycle, so it also refreshes the axis. *)
FUNCTION_BLOCK MC_ReadStatus
VAR_IN_OUT Axis : AXIS_REF_SM3; END_VAR
VAR_INPUT Enable : BOOL; END_VAR
VAR_OUTPUT Valid, Error, Disabled, Errorstop, StandStill : BOOL; ErrorID : DINT; END_VAR
StandInAxis := Axis.StandInIndex;
Axis.fTaskCycle := StandInDrive[StandInAxis].CycleTime;
Axis.fSetPosition := SEL(StandInDrive[StandInAxis].ReportIsValid, 0.0, StandInDrive[StandInAxis].ReportedPosition);
Axis.iMovementType := SEL(StandInDrive[StandInAxis].Period > 0.0, 1, 0);
Axis.fPositionPeriod := SEL(StandInDrive[StandInAxis].Period > 0.0, 360.0, StandInDrive[StandInAxis].Period);
Valid := Enable;
Disabled := Valid AND NOT StandInDrive[StandInAxis].IsPowered;
Errorstop := Valid AND StandInDrive[StandInAxis].Fault <> 0;
StandStill := Valid AND StandInIsStanding() AND StandInDrive[StandInAxis].ReportIsValid;
END_FUNCTION_BLOCK

FUNCTION_BLOCK SMC_FollowSetValues
VAR_IN_OUT Axis : AXIS_REF_SM3; END_VAR
VAR_INPUT bExecute : BOOL; dwValueMask : UDINT; fSetPosition, fSetVelocity, fSetAcceleration : LREAL; END_VAR
VAR_OUTPUT bBusy, bCommandAborted, bError : BOOL; iErrorID : DINT; END_VAR
VAR Core : StandInFollowing; END_VAR
StandInAxis := Axis.StandInIndex;
(* Once it follows, it goes on without bExecute. *)
Core(
	Enable := (bExecute OR bBusy) AND NOT StandInDrive[StandInAxis].IsHalted,
	Position := fSetPosition,
	Delay := 0,
	IsWellSet := dwValueMask = 7);
bBusy := Core.Valid;
bCommandAborted := Core.CommandAborted OR StandInDrive[StandInAxis].IsHalted;
bError := Core.Error;
iErrorID := Core.ErrorID;
StandInDrive[StandInAxis].IsHalted := FALSE;
StandInDrive[StandInAxis].HasFeedForward := TRUE;
StandInDrive[StandInAxis].Velocity := fSetVelocity;
StandInDrive[StandInAxis].Acceleration := fSetAcceleration;
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_Halt
VAR_IN_OUT Axis : AXIS_REF_SM3; END_VAR
VAR_INPUT Execute : BOOL; Deceleration, Jerk : LREAL; END_VAR
VAR_OUTPUT Busy, Error : BOOL; END_VAR
StandInAxis := Axis.StandInIndex;
Error := Execute AND (Deceleration <= 0.0 OR Jerk <= 0.0);
Busy := Execute AND NOT Error;
StandInDrive[StandInAxis].IsHalted := Busy;
END_FUNCTION_BLOCK
