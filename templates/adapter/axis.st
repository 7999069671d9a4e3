FUNCTION_BLOCK OcpJAxis (* Drives an axis with moves that leave the frame at rest. Call it once in every cycle of the axis's task. *)
{% include "adapter/axis-variable.st" %}
VAR_INPUT
	Enable : BOOL; (* Takes the axis once it is powered, homed and at rest. FALSE acts as Halt, then lets it go. No safety function. *)
{%- if !knows_homing %}
	IsHomed : BOOL; (* Your program has homed the axis, which cannot tell that itself *)
{%- endif %}
	Scale : LREAL := 1.0; (* The axis's units in one {{ unit }}. Read as the axis is taken. *)
	Execute : BOOL; (* As in OcpJMove, but only an edge while Ready counts *)
	Target : LREAL; (* As in OcpJMove [{{ unit }}] *)
	Velocity : LREAL; (* As in OcpJMove [{{ unit }}/s] *)
	Acceleration : LREAL; (* As in OcpJMove [{{ unit }}/s^2] *)
	Frequency : LREAL; (* As in OcpJMove [Hz] *)
	Stop : BOOL; (* As in OcpJMove{% if adapter == Adapter::TwincatNc %}. Stop the axis here: the NC refuses MC_Stop while this block drives it.{% endif %} *)
	Interrupt : BOOL; (* As in OcpJMove *)
	ContinuousUpdate : BOOL; (* As in OcpJMove *)
	Halt : BOOL; (* As in OcpJMove *)
	JogPositive : BOOL; (* As in OcpJMove, but it must rise while Ready *)
	JogNegative : BOOL; (* As in OcpJMove, but it must rise while Ready *)
	Override : LREAL := 1.0; (* As in OcpJMove *)
	MinimumDuration : LREAL; (* As in OcpJMove [s] *)
	Direction : DINT; (* As in OcpJMove *)
	Relative : BOOL; (* As in OcpJMove *)
END_VAR
VAR_OUTPUT
	Ready : BOOL; (* The axis follows, and commands are taken *)
	State : DINT; (* One of the OCPJ_AXIS constants: what the block waits for *)
	SetPosition : LREAL; (* As in OcpJMove; it keeps its value while the axis does not follow [{{ unit }}] *)
	SetVelocity : LREAL; (* [{{ unit }}/s] *)
	SetAcceleration : LREAL; (* [{{ unit }}/s^2] *)
	Moving : BOOL; (* As in OcpJMove *)
	Busy : BOOL; (* As in OcpJMove *)
	Done : BOOL; (* As in OcpJMove *)
	CommandAborted : BOOL; (* As in OcpJMove, or the block has lost or let go of the axis *)
	Error : BOOL; (* ErrorID tells why *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
	RemainingTime : LREAL; (* As in OcpJMove [s] *)
	EndPosition : LREAL; (* As in OcpJMove [{{ unit }}] *)
	VendorErrorID : DINT; (* The vendor's number for the last OCPJ_ERROR_DRIVE, or 0. It stays until Enable rises again. *)
	FailedCase : DINT; (* As in OcpJSelfTest *)
	Replanning : BOOL; (* As in OcpJMove *)
END_VAR
VAR
	SelfTest : OcpJSelfTest;
	Reader : OcpJAxisReader;
	Mover : OcpJMove;
	Follower : OcpJAxisFollower;
	ExecuteGate : OcpJAxisGate;
	PositiveGate : OcpJAxisGate;
	NegativeGate : OcpJAxisGate;
	Mapping : OcpJAxisMappingType;
	Tested : DINT; (* OCPJ_FINGERPRINT as the self-test last ran. An online change makes it another. *)
	IsFit : BOOL; (* Enable, the self-test, the homing and the cycle all allow moves *)
	CycleTimeFits : BOOL; (* Moves would run at the right speed *)
	RestPosition : LREAL; (* Where the axis stood as it was taken [axis units] *)
	Leeway : LREAL; (* By how much rounding may change that [axis units] *)
	AxisPosition : LREAL; (* The setpoint that the axis gets [axis units] *)
	RestingCycles : DINT; (* How long the axis has stood still *)
	StartingCycles : DINT; (* How long it has been asked to follow *)
	Fault : DINT; (* The ErrorID for why the axis was lost or cannot be taken *)
	FaultStays : BOOL; (* Trying again would not help *)
	WasCutShort : BOOL; (* The newest command ended because Ready fell *)
END_VAR
(* The self-test waits while the axis is taken, so that no call does the work of both. *)
IF NOT Mover.Valid THEN
	SelfTest();
	Tested := OCPJ_FINGERPRINT;
END_IF;
FailedCase := SelfTest.FailedCase;
Reader(Axis := Axis, Enable := State <> OCPJ_AXIS_OFF AND State <> OCPJ_AXIS_FAILED);
CycleTimeFits := OcpJIsWithin(Reader.CycleTime, 0.9999 * OCPJ_CYCLE_TIME, 1.0001 * OCPJ_CYCLE_TIME);
IsFit := Enable AND SelfTest.Passed AND Tested = OCPJ_FINGERPRINT AND {{ is_homed }} AND CycleTimeFits;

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
		RestingCycles := RestingCycles + 1;
	ELSE
		RestingCycles := 0;
	END_IF;
	RestPosition := Reader.Position;

	IF NOT Enable THEN
		State := OCPJ_AXIS_OFF;
	ELSIF NOT SelfTest.Done THEN
		State := OCPJ_AXIS_TESTING;
	ELSIF NOT SelfTest.Passed THEN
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
		ErrorID := OcpJAxisMap(Scale, RestPosition, {% if is_endless %}Reader.Period, {% endif %}Mapping);
		IF ErrorID = OCPJ_NO_ERROR THEN
			StartingCycles := 0;
			State := OCPJ_AXIS_STARTING;
		ELSE
			Fault := ErrorID;
			State := OCPJ_AXIS_FAILED;
		END_IF;
	END_IF;

OCPJ_AXIS_STARTING:
	StartingCycles := StartingCycles + 1;
	Leeway := 1.0E-6 * OCPJ_STROKE * Mapping.Scale;
	IF Follower.IsFollowing THEN
		State := SEL(IsFit, OCPJ_AXIS_HALTING, OCPJ_AXIS_READY);
	ELSIF NOT OcpJIsWithin(Reader.Position, RestPosition - Leeway, RestPosition + Leeway) THEN
		(* Another command got there first. *)
		State := OCPJ_AXIS_RELEASING;
	ELSIF NOT Mover.Valid OR DINT_TO_LREAL(StartingCycles) * OCPJ_CYCLE_TIME > OCPJ_AXIS_START_TIME THEN
		Fault := SEL(Mover.Valid, OCPJ_ERROR_START, OCPJ_ERROR_NO_FOLLOWING);
		FaultStays := TRUE;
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
	RestingCycles := SEL(Mover.Moving, RestingCycles + 1, 0);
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

(* The gates keep a command from before a fault from starting the axis after it. *)
Ready := State = OCPJ_AXIS_READY;
ExecuteGate(Request := Execute, IsOpen := Ready);
PositiveGate(Request := JogPositive, IsOpen := Ready);
NegativeGate(Request := JogNegative, IsOpen := Ready);

(* A fault shows until the axis is back and the command that it ended is withdrawn, or Enable falls. *)
IF State = OCPJ_AXIS_OFF OR (Ready AND (ExecuteGate.Passes OR NOT Execute)) THEN
	Fault := OCPJ_NO_ERROR;
	FaultStays := FALSE;
END_IF;

(* A jog input that may start nothing still halts the other one. *)
Mover(
	Enable := Ready OR State = OCPJ_AXIS_STARTING OR State = OCPJ_AXIS_HALTING,
	StartPosition := Mapping.Position,
	CycleTime := 0.0,
	Execute := ExecuteGate.Passes,
	Target := Target,
	Velocity := Velocity,
	Acceleration := Acceleration,
	Frequency := Frequency,
	Stop := Stop,
	Interrupt := Interrupt,
	ContinuousUpdate := ContinuousUpdate,
	Halt := Halt OR State = OCPJ_AXIS_HALTING,
	JogPositive := JogPositive AND (PositiveGate.Passes OR NegativeGate.Passes),
	JogNegative := JogNegative AND (PositiveGate.Passes OR NegativeGate.Passes),
	Override := Override,
	MinimumDuration := MinimumDuration,
	Direction := Direction,
	Relative := Relative);

(* After Mover, so that the setpoint leaves in the same cycle. *)
IF Mover.Valid THEN
	AxisPosition := OcpJAxisPosition(Mover.SetPosition, {% if is_endless %}Mover.SetVelocity, {% endif %}Mapping);
END_IF;
Follower(
	Axis := Axis,
	Follow := Mover.Valid,
	Position := AxisPosition,
	Velocity := Mover.SetVelocity * Mapping.Scale,
	Acceleration := Mover.SetAcceleration * Mapping.Scale,
	Scale := Mapping.Scale);

(* An axis that no longer follows cannot be halted from here. The drive or the other command has it. *)
IF Mover.Valid THEN
	IF Follower.Error OR NOT Reader.IsPowered THEN
		Fault := OCPJ_ERROR_DRIVE;
		VendorErrorID := SEL(Follower.Error, Reader.ErrorID, Follower.ErrorID);
		FaultStays := FaultStays OR (State = OCPJ_AXIS_STARTING AND Reader.IsPowered);
		State := OCPJ_AXIS_RELEASING;
	ELSIF Follower.IsAborted OR (State <> OCPJ_AXIS_STARTING AND NOT Follower.IsFollowing) THEN
		State := OCPJ_AXIS_RELEASING;
	END_IF;
END_IF;

Ready := State = OCPJ_AXIS_READY;
WasCutShort := (WasCutShort AND Execute) OR (NOT Ready AND (Busy OR Mover.Busy));
IF Fault <> OCPJ_NO_ERROR THEN
	ErrorID := Fault;
ELSIF ExecuteGate.IsRefused THEN
	ErrorID := OCPJ_ERROR_NOT_READY;
ELSE
	ErrorID := SEL(Ready, OCPJ_NO_ERROR, Mover.ErrorID);
END_IF;
Error := ErrorID <> OCPJ_NO_ERROR;
Busy := Ready AND Mover.Busy;
Done := Ready AND Mover.Done;
CommandAborted := NOT Error AND (WasCutShort OR (Ready AND Mover.CommandAborted));
Moving := Mover.Moving;
SetPosition := Mover.SetPosition;
SetVelocity := Mover.SetVelocity;
SetAcceleration := Mover.SetAcceleration;
RemainingTime := Mover.RemainingTime;
EndPosition := Mover.EndPosition;
Replanning := Mover.Replanning;
END_FUNCTION_BLOCK
