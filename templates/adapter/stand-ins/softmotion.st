(* After the manual of SM3_Basic 4.14. AXIS_REF_SM3 is a function block there. *)
TYPE
	AXIS_REF_SM3 : STRUCT
		fTaskCycle : LREAL;
		fSetPosition : LREAL;
		iMovementType : INT;
		fPositionPeriod : LREAL;
	END_STRUCT;
END_TYPE
VAR_GLOBAL
	StandInIsHalted : BOOL; (* MC_Halt has taken the axis from the following *)
END_VAR

(* It is called first in each cycle, so it also refreshes the axis. *)
FUNCTION_BLOCK MC_ReadStatus
VAR_IN_OUT Axis : AXIS_REF_SM3; END_VAR
VAR_INPUT Enable : BOOL; END_VAR
VAR_OUTPUT Valid, Error, Disabled, Errorstop, StandStill : BOOL; ErrorID : DINT; END_VAR
Axis.fTaskCycle := StandInDrive.CycleTime;
Axis.fSetPosition := SEL(StandInDrive.ReportIsValid, 0.0, StandInDrive.ReportedPosition);
Axis.iMovementType := SEL(StandInDrive.Period > 0.0, 1, 0);
Axis.fPositionPeriod := SEL(StandInDrive.Period > 0.0, 360.0, StandInDrive.Period);
Valid := Enable;
Disabled := Valid AND NOT StandInDrive.IsPowered;
Errorstop := Valid AND StandInDrive.Fault <> 0;
StandStill := Valid AND StandInIsStanding() AND StandInDrive.ReportIsValid;
END_FUNCTION_BLOCK

FUNCTION_BLOCK SMC_FollowSetValues
VAR_IN_OUT Axis : AXIS_REF_SM3; END_VAR
VAR_INPUT bExecute : BOOL; dwValueMask : UDINT; fSetPosition, fSetVelocity, fSetAcceleration : LREAL; END_VAR
VAR_OUTPUT bBusy, bCommandAborted, bError : BOOL; iErrorID : DINT; END_VAR
VAR Core : StandInFollowing; END_VAR
(* Once it follows, it goes on without bExecute. *)
Core(
	Enable := (bExecute OR bBusy) AND NOT StandInIsHalted,
	Position := fSetPosition,
	Delay := 0,
	IsWellSet := dwValueMask = 7);
bBusy := Core.Valid;
bCommandAborted := Core.CommandAborted OR StandInIsHalted;
bError := Core.Error;
iErrorID := Core.ErrorID;
StandInIsHalted := FALSE;
StandInDrive.HasFeedForward := TRUE;
StandInDrive.Velocity := fSetVelocity;
StandInDrive.Acceleration := fSetAcceleration;
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_Halt
VAR_IN_OUT Axis : AXIS_REF_SM3; END_VAR
VAR_INPUT Execute : BOOL; Deceleration, Jerk : LREAL; END_VAR
VAR_OUTPUT Busy, Error : BOOL; END_VAR
Error := Execute AND (Deceleration <= 0.0 OR Jerk <= 0.0);
Busy := Execute AND NOT Error;
StandInIsHalted := Busy;
END_FUNCTION_BLOCK
