TYPE
	OcpJAxisLimitsType : STRUCT (* Internal: what the machine file says of an axis, in the library's unit *)
		Stroke : LREAL; (* Longest single move *)
{%- if is_endless %}
		Period : LREAL; (* 0 unless the axis is endless *)
{%- endif %}
{%- if adapter == Adapter::Softmotion %}
		Acceleration : LREAL; (* Limit *)
		Jerk : LREAL; (* Limit *)
{%- endif %}
	END_STRUCT;
END_TYPE
FUNCTION_BLOCK OcpJAxisLink (* Internal: takes one axis, hands it any setpoints, and lets it go. Call it after the block that gives them. *)
{% include "adapter/axis-variable.st" %}
VAR_INPUT
	Enable : BOOL; (* FALSE lets the axis go, once the setpoints have come to rest *)
{%- if !knows_homing %}
	IsHomed : BOOL; (* The user's program has homed the axis *)
{%- endif %}
	Scale : LREAL; (* Axis units in one of the library's *)
	Limits : OcpJAxisLimitsType; (* Of this axis *)
	IsTested : BOOL; (* The self-test is done *)
	HasPassed : BOOL; (* It has passed *)
	IsTaking : BOOL; (* The block of the setpoints is enabled in this cycle, at StartPosition *)
	IsRefused : BOOL; (* That block does not take this StartPosition *)
	MayGoOn : BOOL; (* Nothing but this axis speaks against moves *)
	ClearsFault : BOOL; (* The last fault need not show any longer *)
	Valid : BOOL; (* This and the rest are that block's outputs *)
	Moving : BOOL; (* Of all its axes *)
	SetPosition : LREAL; (* [the library's unit] *)
	SetVelocity : LREAL; (* [that unit/s] *)
	SetAcceleration : LREAL; (* [that unit/s^2] *)
END_VAR
VAR_OUTPUT
	State : DINT; (* One of the OCPJ_AXIS constants *)
	IsPrepared : BOOL; (* The axis stands at StartPosition, and may be taken in the next cycle *)
	StartPosition : LREAL; (* [the library's unit] *)
	IsHeld : BOOL; (* It is taken, and is to stay so *)
	NeedsSetpoints : BOOL; (* It is held, or halts *)
	Fault : DINT; (* The ErrorID for why the axis was lost or cannot be taken *)
	VendorErrorID : DINT; (* The vendor's number for the last OCPJ_ERROR_DRIVE, or 0 *)
END_VAR
VAR
	Reader : OcpJAxisReader; (* Asks how the axis is *)
	Follower : OcpJAxisFollower; (* Sends it the setpoints *)
	Mapping : OcpJAxisMappingType; (* From the library's positions to its own *)
	IsFit : BOOL; (* Enable, the homing, the cycle and all else allow moves *)
	CycleTimeFits : BOOL; (* Moves would run at the right speed *)
	RestPosition : LREAL; (* Where the axis stood as it was taken [axis units] *)
	Leeway : LREAL; (* By how much rounding may change that [axis units] *)
	AxisPosition : LREAL; (* The setpoint that the axis gets [axis units] *)
	RestingCycles : DINT; (* How long the axis has stood still *)
	StartingCycles : DINT; (* How long it has been asked to follow *)
	Refusal : DINT; (* The ErrorID of the mapping *)
	FaultStays : BOOL; (* Trying again would not help *)
END_VAR
Reader(Axis := Axis, Enable := State <> OCPJ_AXIS_OFF AND State <> OCPJ_AXIS_FAILED);
CycleTimeFits := OcpJIsWithin(Reader.CycleTime, 0.9999 * OCPJ_CYCLE_TIME, 1.0001 * OCPJ_CYCLE_TIME);
IsFit := Enable AND MayGoOn AND {{ is_homed }} AND CycleTimeFits;
IsPrepared := FALSE;
IF ClearsFault THEN
	Fault := OCPJ_NO_ERROR;
END_IF;
IF IsTaking THEN
	StartingCycles := 0;
	State := OCPJ_AXIS_STARTING;
END_IF;

CASE State OF
OCPJ_AXIS_OFF:
	IF Enable THEN
		VendorErrorID := 0;
		RestingCycles := 0;
		State := OCPJ_AXIS_TESTING;
	END_IF;

OCPJ_AXIS_TESTING, OCPJ_AXIS_NO_POWER, OCPJ_AXIS_NOT_HOMED, OCPJ_AXIS_NOT_AT_REST:
	(* A position that is still on its way from the drive would make the axis jump. *)
	IF State = OCPJ_AXIS_NOT_AT_REST AND Reader.IsStanding AND Reader.Position = RestPosition THEN
		RestingCycles := MIN(RestingCycles + 1, OCPJ_AXIS_SETTLING);
	ELSE
		RestingCycles := 0;
	END_IF;
	RestPosition := Reader.Position;

	IF NOT Enable THEN
		State := OCPJ_AXIS_OFF;
	ELSIF NOT IsTested THEN
		State := OCPJ_AXIS_TESTING;
	ELSIF NOT HasPassed THEN
		Fault := OCPJ_ERROR_SELF_TEST;
		State := OCPJ_AXIS_FAILED;
	ELSIF Reader.ErrorID <> 0 THEN
		Fault := OCPJ_ERROR_DRIVE;
		VendorErrorID := Reader.ErrorID;
		State := OCPJ_AXIS_FAILED;
	ELSIF NOT Reader.IsPowered THEN
		State := OCPJ_AXIS_NO_POWER;
	ELSIF NOT CycleTimeFits THEN
		Fault := OCPJ_ERROR_CYCLE_TIME;
		State := OCPJ_AXIS_FAILED;
	ELSIF NOT {{ is_homed }} THEN
		State := OCPJ_AXIS_NOT_HOMED;
	ELSIF RestingCycles < OCPJ_AXIS_SETTLING THEN
		State := OCPJ_AXIS_NOT_AT_REST;
	ELSE
		Refusal := OcpJAxisMap(Scale, RestPosition, {% if is_endless %}Reader.Period, Limits.Period, {% endif %}Mapping);
		IF Refusal = OCPJ_NO_ERROR THEN
			StartPosition := Mapping.Position;
			State := OCPJ_AXIS_NOT_AT_REST;
			IsPrepared := TRUE;
		ELSE
			Fault := Refusal;
			State := OCPJ_AXIS_FAILED;
		END_IF;
	END_IF;

OCPJ_AXIS_STARTING:
	StartingCycles := StartingCycles + 1;
	Leeway := 1.0E-6 * Limits.Stroke * Mapping.Scale;
	IF Follower.IsFollowing THEN
		State := SEL(IsFit, OCPJ_AXIS_HALTING, OCPJ_AXIS_READY);
	ELSIF NOT OcpJIsWithin(Reader.Position, RestPosition - Leeway, RestPosition + Leeway) THEN
		(* Another command got there first. *)
		State := OCPJ_AXIS_RELEASING;
	ELSIF IsRefused OR DINT_TO_LREAL(StartingCycles) * OCPJ_CYCLE_TIME > OCPJ_AXIS_START_TIME THEN
		Fault := SEL(IsRefused, OCPJ_ERROR_NO_FOLLOWING, OCPJ_ERROR_START);
		FaultStays := TRUE;
		State := OCPJ_AXIS_RELEASING;
	ELSIF NOT Valid THEN
		State := OCPJ_AXIS_RELEASING;
	END_IF;

OCPJ_AXIS_READY:
	IF ABS(AxisPosition) > OCPJ_AXIS_REACH THEN
		Fault := OCPJ_ERROR_AXIS_REACH;
		FaultStays := TRUE;
	END_IF;
	IF FaultStays OR NOT IsFit THEN
		RestingCycles := 0;
		State := OCPJ_AXIS_HALTING;
	END_IF;

OCPJ_AXIS_HALTING:
	RestingCycles := SEL(Moving, RestingCycles + 1, 0);
	IF RestingCycles >= OCPJ_AXIS_SETTLING THEN
		State := OCPJ_AXIS_RELEASING;
	END_IF;

OCPJ_AXIS_RELEASING:
	IF Follower.IsReleased AND NOT Follower.Follow THEN
		RestingCycles := 0;
		State := SEL(FaultStays, OCPJ_AXIS_NOT_AT_REST, OCPJ_AXIS_FAILED);
	END_IF;

OCPJ_AXIS_FAILED:
	IF NOT Enable THEN
		State := OCPJ_AXIS_OFF;
	END_IF;
END_CASE;

IF State = OCPJ_AXIS_OFF THEN
	Fault := OCPJ_NO_ERROR;
	FaultStays := FALSE;
END_IF;

NeedsSetpoints := State = OCPJ_AXIS_STARTING OR State = OCPJ_AXIS_READY OR State = OCPJ_AXIS_HALTING;
IF NeedsSetpoints THEN
	AxisPosition := OcpJAxisPosition(SetPosition, {% if is_endless %}SetVelocity, {% endif %}Mapping);
END_IF;
Follower(
	Axis := Axis,
	Follow := NeedsSetpoints,
	Position := AxisPosition,
	Velocity := SEL(NeedsSetpoints, 0.0, SetVelocity * Mapping.Scale),
	Acceleration := SEL(NeedsSetpoints, 0.0, SetAcceleration * Mapping.Scale)
	{%- if adapter == Adapter::Softmotion %},
	Deceleration := Limits.Acceleration * Mapping.Scale,
	Jerk := Limits.Jerk * Mapping.Scale
	{%- endif %});

(* An axis that no longer follows cannot be halted from here. The drive or the other command has it. *)
IF NeedsSetpoints THEN
	IF Follower.Error OR NOT Reader.IsPowered THEN
		Fault := OCPJ_ERROR_DRIVE;
		VendorErrorID := SEL(Follower.Error, Reader.ErrorID, Follower.ErrorID);
		FaultStays := FaultStays OR (State = OCPJ_AXIS_STARTING AND Reader.IsPowered);
		State := OCPJ_AXIS_RELEASING;
	ELSIF Follower.IsAborted OR (State <> OCPJ_AXIS_STARTING AND NOT Follower.IsFollowing) THEN
		State := OCPJ_AXIS_RELEASING;
	END_IF;
END_IF;
IsHeld := State = OCPJ_AXIS_STARTING OR State = OCPJ_AXIS_READY;
NeedsSetpoints := IsHeld OR State = OCPJ_AXIS_HALTING;
END_FUNCTION_BLOCK
