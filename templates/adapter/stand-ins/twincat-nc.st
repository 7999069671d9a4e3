(* After Beckhoff's manuals of Tc2_MC2 and Tc2_System. AXIS_REF is a function block there. *)
TYPE
	ST_AxisStatus : STRUCT
		Error : BOOL;
		ErrorId : UDINT;
		Disabled : BOOL;
		Stopping : BOOL;
		StandStill : BOOL;
		Homed : BOOL;
		ExtSetPointGenEnabled : BOOL;
	END_STRUCT;
	NCTOPLC_AXIS_REF : STRUCT SetPos : LREAL; END_STRUCT;
	AXIS_REF : STRUCT NcToPlc : NCTOPLC_AXIS_REF; Status : ST_AxisStatus; StandInIndex : DINT; END_STRUCT;
	PlcTaskSystemInfo : STRUCT CycleTime : UDINT; END_STRUCT;
	StandInSystemInfoType : STRUCT _TaskInfo : ARRAY[1..2] OF PlcTaskSystemInfo; END_STRUCT;
END_TYPE
VAR_GLOBAL
	TwinCAT_SystemInfoVarList : StandInSystemInfoType;
	StandInAllowsCommands : BOOL; (* The axis parameter "Allow motion commands to external setpoint axis" *)
	StandInCommandError : UDINT; (* The NC's answer to the last command that it refused *)
END_VAR
VAR_GLOBAL CONSTANT
	POSITIONTYPE_ABSOLUTE : DINT := 1;
	STAND_IN_PROTECTED : UDINT := 16983; (* 16#4257 *)
END_VAR

FUNCTION GETCURTASKINDEXEX : DINT
TwinCAT_SystemInfoVarList._TaskInfo[2].CycleTime := LREAL_TO_UDINT(StandInDrive[StandInAxis].CycleTime * 1.0E7);
GETCURTASKINDEXEX := 2;
END_FUNCTION

(* It is called first in each cycle, so it also does the NC's work. *)
FUNCTION_BLOCK MC_ReadStatus
VAR_IN_OUT Axis : AXIS_REF; END_VAR
VAR_INPUT Enable : BOOL; END_VAR
VAR_OUTPUT Valid, Error : BOOL; ErrorId : UDINT; END_VAR
VAR WasFollowing : BOOL; END_VAR
StandInAxis := Axis.StandInIndex;
(* By default the NC refuses every motion command while the generator is on, MC_Stop too. *)
IF StandInDrive[StandInAxis].IsTaken AND StandInDrive[StandInAxis].GeneratorIsOn AND NOT StandInAllowsCommands THEN
	StandInDrive[StandInAxis].IsTaken := FALSE;
	StandInCommandError := STAND_IN_PROTECTED;
END_IF;
WasFollowing := StandInDrive[StandInAxis].IsFollowing;
StandInDrive[StandInAxis].IsFollowing := StandInDrive[StandInAxis].GeneratorIsOn AND StandInIsUp() AND NOT StandInDrive[StandInAxis].IsTaken;
IF StandInDrive[StandInAxis].IsFollowing AND NOT WasFollowing THEN
	StandInDrive[StandInAxis].Position := StandInDrive[StandInAxis].FedPosition;
END_IF;
Axis.NcToPlc.SetPos := SEL(StandInDrive[StandInAxis].ReportIsValid, 0.0, StandInDrive[StandInAxis].ReportedPosition);
Valid := Enable;
IF Enable THEN
	Axis.Status.Error := StandInDrive[StandInAxis].Fault <> 0;
	Axis.Status.ErrorId := DINT_TO_UDINT(StandInDrive[StandInAxis].Fault);
	Axis.Status.Disabled := NOT StandInDrive[StandInAxis].IsPowered;
	Axis.Status.Stopping := StandInDrive[StandInAxis].IsTaken;
	Axis.Status.StandStill := StandInIsStanding() AND StandInDrive[StandInAxis].ReportIsValid;
	Axis.Status.Homed := StandInDrive[StandInAxis].IsHomed;
	Axis.Status.ExtSetPointGenEnabled := StandInDrive[StandInAxis].GeneratorIsOn;
END_IF;
END_FUNCTION_BLOCK

FUNCTION MC_ExtSetPointGenFeed : BOOL
VAR_INPUT Position, Velocity, Acceleration : LREAL; Direction : DINT; END_VAR
VAR_IN_OUT Axis : AXIS_REF; END_VAR
StandInAxis := Axis.StandInIndex;
(* A step against the direction, or without one, is lost. *)
IF StandInDrive[StandInAxis].IsFollowing AND DINT_TO_LREAL(Direction) * (Position - StandInDrive[StandInAxis].Position) > 0.0 THEN
	StandInDrive[StandInAxis].Position := Position;
END_IF;
StandInDrive[StandInAxis].FedPosition := Position;
StandInDrive[StandInAxis].HasFeedForward := TRUE;
StandInDrive[StandInAxis].Velocity := Velocity;
StandInDrive[StandInAxis].Acceleration := Acceleration;
END_FUNCTION

(* A request that runs to its end, even if Execute falls. *)
FUNCTION_BLOCK StandInRequest
VAR_INPUT Execute : BOOL; END_VAR
VAR_OUTPUT Busy, Ends : BOOL; END_VAR
VAR WasExecuted : BOOL; Cycles : DINT; END_VAR
IF Execute AND NOT WasExecuted AND NOT Busy THEN
	Cycles := STAND_IN_DELAY;
END_IF;
WasExecuted := Execute;
Ends := Cycles = 1;
Cycles := MAX(Cycles - 1, 0);
Busy := Cycles > 0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_ExtSetPointGenEnable
VAR_IN_OUT Axis : AXIS_REF; END_VAR
VAR_INPUT Execute : BOOL; Position : LREAL; PositionType : DINT; END_VAR
VAR_OUTPUT Done, Busy, Error : BOOL; ErrorID : UDINT; END_VAR
VAR Request : StandInRequest; END_VAR
StandInAxis := Axis.StandInIndex;
Request(Execute := Execute);
Busy := Request.Busy;
IF NOT Execute THEN
	Done := FALSE;
	ErrorID := 0;
END_IF;
IF Request.Ends THEN
	IF StandInDrive[StandInAxis].Refusal <> 0 THEN
		ErrorID := DINT_TO_UDINT(StandInDrive[StandInAxis].Refusal);
	ELSIF PositionType <> POSITIONTYPE_ABSOLUTE THEN
		ErrorID := DINT_TO_UDINT(STAND_IN_BAD_SETTING);
	ELSIF NOT StandInIsStanding() THEN
		ErrorID := DINT_TO_UDINT(STAND_IN_BAD_STATE);
	ELSIF NOT StandInDrive[StandInAxis].IsDeaf THEN
		Done := TRUE;
		StandInDrive[StandInAxis].GeneratorIsOn := TRUE;
	END_IF;
END_IF;
Error := ErrorID <> 0;
END_FUNCTION_BLOCK

FUNCTION_BLOCK MC_ExtSetPointGenDisable
VAR_IN_OUT Axis : AXIS_REF; END_VAR
VAR_INPUT Execute : BOOL; END_VAR
VAR_OUTPUT Done, Busy, Error : BOOL; END_VAR
VAR Request : StandInRequest; END_VAR
StandInAxis := Axis.StandInIndex;
Request(Execute := Execute);
Busy := Request.Busy;
(* The worst that it could do: refuse while the axis has a fault. *)
Error := (Error AND Execute) OR (Request.Ends AND StandInDrive[StandInAxis].Fault <> 0);
Done := (Done AND Execute) OR (Request.Ends AND NOT Error);
IF Request.Ends AND Done THEN
	StandInDrive[StandInAxis].GeneratorIsOn := FALSE;
END_IF;
END_FUNCTION_BLOCK
