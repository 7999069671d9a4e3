(* The drives behind every vendor's stand-ins. Verification sets their state and reads what they are sent.
   The stand-ins have only those inputs and outputs of the vendors' blocks that we use. An enumeration
   is a DINT here, and a USINT or DWORD the next integer type. *)
TYPE
	StandInDriveType : STRUCT
		CycleTime : LREAL; (* [s] *)
		Period : LREAL; (* 0 unless the axis is set up to wrap *)
		IsPowered : BOOL;
		IsHomed : BOOL;
		Fault : DINT; (* The vendor's error number while the drive has a fault *)
		Refusal : DINT; (* The vendor's error number for a request to follow *)
		IsDeaf : BOOL; (* A request to follow gets no answer *)
		IsTaken : BOOL; (* Another command moves the axis *)
		Position : LREAL; (* The set position *)
		ReportedPosition : LREAL; (* What a reader gets, which may be older *)
		ReportIsValid : BOOL;
		IsFollowing : BOOL;
		HasFeedForward : BOOL; (* The next two are sent *)
		Velocity : LREAL;
		Acceleration : LREAL;
		GeneratorIsOn : BOOL; (* TwinCAT's. It stays on through a fault, until it is switched off. *)
		FedPosition : LREAL; (* What that was given last *)
		IsHalted : BOOL; (* SoftMotion's MC_Halt has taken the axis from the following *)
	END_STRUCT;
END_TYPE
VAR_GLOBAL
	StandInDrive : ARRAY[0..5] OF StandInDriveType;
	StandInAxis : DINT; (* The one that the running block was given *)
END_VAR
VAR_GLOBAL CONSTANT
	STAND_IN_ADDRESS : UDINT := 4096; (* Of the first axis. The others follow it. *)
	STAND_IN_DELAY : DINT := 3; (* Cycles that a request takes *)
	STAND_IN_BAD_AXIS : DINT := 29200;
	STAND_IN_BAD_STATE : DINT := 29207;
	STAND_IN_BAD_POSITION : DINT := 29225;
	STAND_IN_BAD_SETTING : DINT := 29217;
END_VAR

FUNCTION StandInIsUp : BOOL
StandInIsUp := StandInDrive[StandInAxis].IsPowered AND StandInDrive[StandInAxis].Fault = 0;
END_FUNCTION

FUNCTION StandInIsStanding : BOOL
StandInIsStanding := StandInIsUp() AND NOT StandInDrive[StandInAxis].IsTaken AND NOT StandInDrive[StandInAxis].IsFollowing;
END_FUNCTION

FUNCTION_BLOCK StandInFollowing (* An error or an abort stays until Enable falls *)
VAR_INPUT
	Enable : BOOL;
	Position : LREAL;
	Delay : DINT; (* Cycles until the axis follows, and until it is free again *)
	IsWellSet : BOOL; (* The caller's other inputs are as they should be *)
END_VAR
VAR_OUTPUT
	Valid, Busy, CommandAborted, Error : BOOL;
	ErrorID : DINT;
END_VAR
VAR
	Cycles : DINT;
END_VAR
IF NOT Enable THEN
	Cycles := MAX(Cycles - 1, 0);
	CommandAborted := FALSE;
	ErrorID := 0;
ELSIF NOT CommandAborted AND ErrorID = 0 THEN
	Cycles := MIN(Cycles + 1, Delay + 1);
	IF StandInDrive[StandInAxis].Fault <> 0 THEN
		ErrorID := StandInDrive[StandInAxis].Fault;
	ELSIF StandInDrive[StandInAxis].Refusal <> 0 THEN
		ErrorID := StandInDrive[StandInAxis].Refusal;
	ELSIF NOT StandInDrive[StandInAxis].IsPowered THEN
		ErrorID := STAND_IN_BAD_STATE;
	ELSIF NOT IsWellSet THEN
		ErrorID := STAND_IN_BAD_SETTING;
	ELSIF StandInDrive[StandInAxis].Period > 0.0 AND (Position < 0.0 OR Position >= StandInDrive[StandInAxis].Period) THEN
		ErrorID := STAND_IN_BAD_POSITION;
	ELSE
		CommandAborted := StandInDrive[StandInAxis].IsTaken;
	END_IF;
END_IF;
Error := ErrorID <> 0;
Busy := Cycles > 0 AND NOT Error AND NOT CommandAborted;
Valid := Enable AND Busy AND Cycles > Delay AND NOT StandInDrive[StandInAxis].IsDeaf;
StandInDrive[StandInAxis].IsFollowing := Valid;
IF Valid THEN
	StandInDrive[StandInAxis].Position := Position;
END_IF;
END_FUNCTION_BLOCK
