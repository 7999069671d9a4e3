{%- import "blocks/handshake.st" as handshake -%}
TYPE
	OcpJQueueType : STRUCT (* Internal: the commands that have been taken *)
		IsRunning : BOOL; (* Running has not arrived yet. If FALSE, the axis halts. *)
		Running : OcpJGoalType; (* The command or jog that the axis follows *)
		IsWaiting : BOOL; (* Waiting has not started yet *)
		Waiting : OcpJGoalType; (* The command that starts from rest after it *)
		Origin : LREAL; (* Where the running motion was to end at the last edge of Execute [{{ unit }}] *)
	END_STRUCT;
	{{ handshake::result_type() }}
END_TYPE
FUNCTION_BLOCK OcpJCommands (* Internal: checks the inputs of OcpJMove, and turns them into what runs and what waits *)
VAR_INPUT
	Restart : BOOL; (* Enable has risen in this cycle *)
	HasEdge : BOOL; (* Execute has risen in this cycle *)
	Moving : BOOL; (* The axis is not at rest *)
	MustBrake : BOOL; (* While Moving: Stop was given earlier in this motion *)
	IsOutdated : BOOL; (* An online change has replaced the library since Enable rose, or has left old tables *)
	Position : LREAL; (* The last setpoint [{{ unit }}] *)
	CycleTime : LREAL; (* This and the rest are as given to OcpJMove *)
	Target : LREAL; (* [{{ unit }}] *)
	Velocity : LREAL; (* [{{ unit }}/s] *)
	Acceleration : LREAL; (* [{{ unit }}/s^2] *)
	Frequency : LREAL; (* [Hz] *)
	Stop : BOOL; (* Aborts every command *)
	Interrupt : BOOL; (* The command does not wait *)
	ContinuousUpdate : BOOL; (* Only while Execute is TRUE *)
	Halt : BOOL; (* Aborts every command *)
	JogPositive : BOOL; (* Aborts every command *)
	JogNegative : BOOL; (* Aborts every command *)
	Override : LREAL; (* From 0 to 1 *)
	MinimumDuration : LREAL; (* [s] *)
	Direction : DINT; (* From -1 to 1 *)
	Relative : BOOL; (* Target is a distance *)
END_VAR
VAR_OUTPUT
	IsCommanded : BOOL; (* There is a new command in this cycle *)
	Share : LREAL; (* Override, checked; 0 is a pause *)
	ShareIsNew : BOOL; (* It has changed in this cycle *)
	IsWatching : BOOL; (* This block must be called in the next cycle too *)
END_VAR
VAR_IN_OUT
	Queue : OcpJQueueType; (* Gets the commands *)
	Result : OcpJResultType; (* Of the newest one *)
END_VAR
VAR
	Keys : OcpJJogKeys; (* Reads the jog inputs *)
	JogErrorID : DINT; (* Why the jog was refused, until its input falls *)
	IsJogging : BOOL; (* Queue.Running is a jog *)
	Command : OcpJGoalType; (* The one that is being read *)
	CycleTimeFits : BOOL; (* Moves would run at the right speed *)
	OverrideFits : BOOL; (* It is in range *)
	LastShare : LREAL; (* In the last call *)
	MayUpdate : BOOL; (* Nothing has aborted the command since the edge of Execute *)
	IsUpdate : BOOL; (* The command comes from ContinuousUpdate *)
	LastTarget : LREAL; (* Of the last command, unchecked [{{ unit }}] *)
	LastVelocity : LREAL; (* Of the last command, unchecked [{{ unit }}/s] *)
	LastFrequency : LREAL; (* The last one that was read, unchecked [Hz] *)
	Omega : LREAL; (* The same as an angular frequency, or 0 if it is out of range [rad/s] *)
	Duration : LREAL; (* MinimumDuration, which only an edge reads [s] *)
	Interrupts : BOOL; (* The command takes over from what runs *)
	StartPosition : LREAL; (* Where the axis will be when it does [{{ unit }}] *)
	IsRelative : BOOL; (* Relative, which only an edge reads *)
	HasOrigin : BOOL; (* Queue.Origin is known *)
	Curve : OcpJCurveType; (* Not used: only its duration counts *)
END_VAR
{{ handshake::check_settings() }}
ShareIsNew := Share <> LastShare;
LastShare := Share;

(* Only an edge of Execute starts a stream of updates, so that none starts the axis again after an abort. *)
MayUpdate := HasEdge OR (MayUpdate AND NOT Restart);
IsUpdate := FALSE;
IF ContinuousUpdate AND MayUpdate THEN
	IsUpdate := NOT HasEdge AND (Target <> LastTarget OR Velocity <> LastVelocity);

	(* A new Frequency alone is no new command, unless it is refused or mends a refusal. It never starts an axis whose command has ended. *)
	IF Frequency <> LastFrequency AND NOT HasEdge AND NOT IsUpdate AND (Queue.IsRunning OR Queue.IsWaiting) THEN
		LastFrequency := Frequency;
		Omega := OCPJ_TWO_PI * OcpJSetting(Frequency, OCPJ_FREQUENCY, 0.5, 2.0);
		IF Omega = 0.0 OR Result.ErrorID = OCPJ_ERROR_FREQUENCY THEN
			IsUpdate := TRUE;
		ELSE
			Queue.Running.Omega := Omega;
			Queue.Waiting.Omega := Omega;
		END_IF;
	END_IF;
END_IF;
IsCommanded := HasEdge OR IsUpdate;
Queue.Running.DueCycles := MAX(0.0, Queue.Running.DueCycles - 1.0);
IF IsCommanded THEN
	{{ handshake::take_command() }}
ELSIF Queue.IsWaiting THEN
	Queue.Waiting.DueCycles := MAX(0.0, Queue.Waiting.DueCycles - 1.0);
END_IF;

IF JogPositive OR JogNegative OR Keys.Positive OR Keys.Negative THEN
	Keys(Positive := JogPositive, Negative := JogNegative,
		IsBlocked := Restart OR Stop OR Halt OR IsOutdated OR NOT OverrideFits OR NOT CycleTimeFits OR JogErrorID <> OCPJ_NO_ERROR);
	IF Restart OR NOT (JogPositive OR JogNegative) THEN
		JogErrorID := OCPJ_NO_ERROR;
	END_IF;
	IF Keys.IsPressed OR IsJogging THEN
		Queue.IsRunning := FALSE;
	END_IF;
	IsJogging := Keys.Side <> 0.0;
END_IF;

IF Stop OR Halt OR Keys.IsPressed THEN
	(* A stream is aborted even while the axis stands: Done must not outlast it. *)
	IF Result.Busy OR (ContinuousUpdate AND MayUpdate) THEN
		Result.CommandAborted := TRUE;
		Result.Done := FALSE;
		Result.ErrorID := OCPJ_NO_ERROR;
	END_IF;
	Result.Busy := FALSE;
	Queue.IsRunning := FALSE;
	Queue.IsWaiting := FALSE;
	MayUpdate := FALSE;
	IF Stop OR Halt THEN
		Queue.Running.HaltAcceleration := OCPJ_MAX_ACCELERATION;
	END_IF;
END_IF;

(* A distance counts from where the running motion ends, and so do its updates. Where a halt ends can change until the axis stands. *)
IF HasEdge OR NOT (HasOrigin OR Moving) THEN
	IsRelative := SEL(HasEdge, IsRelative, Relative);
	HasOrigin := Queue.IsRunning OR NOT Moving;
	Queue.Origin := SEL(Queue.IsRunning, Position, Queue.Running.Target);
END_IF;

(* A jog is a move to the end of travel. Beyond that end it has nowhere to go. *)
IF IsJogging THEN
	JogErrorID := OcpJReadLimits(Velocity, Acceleration, Frequency, Command);
	IF JogErrorID = OCPJ_NO_ERROR THEN
{%- if motion.period.is_some() %}
		Command.Target := Keys.Side * 0.5 * OCPJ_HIGHEST_POSITION;
		Command.WrappedTarget := OcpJWrap(Command.Target);
{%- else %}
		Command.Target := SEL(Keys.Side < 0.0, OCPJ_HIGHEST_POSITION, OCPJ_LOWEST_POSITION);
{%- endif %}
		Command.IsStreamed := TRUE;
		Command.HasOpenStart := FALSE;
		Command.DueCycles := 0.0;
		Queue.Running := Command;
		Queue.Running.IsJog := TRUE;
		Queue.IsRunning := Keys.Side * (Command.Target - Position) > 0.0;
	END_IF;
ELSIF IsCommanded AND Queue.IsWaiting AND OverrideFits AND CycleTimeFits AND NOT IsOutdated AND JogErrorID = OCPJ_NO_ERROR THEN
	IF HasEdge THEN
		Duration := MinimumDuration;
	ELSE
		Duration := 0.0;
	END_IF;
	Command.IsRelative := IsRelative;
	Command.LacksOrigin := IsRelative AND NOT HasOrigin;
	Interrupts := (IsUpdate OR Interrupt) AND NOT Command.LacksOrigin;
	StartPosition := SEL(Queue.IsRunning AND NOT Interrupts, Position, Queue.Running.{% if motion.period.is_some() %}Wrapped{% endif %}Target);
	Command.HasOpenStart := Moving AND SEL(Interrupts, NOT Queue.IsRunning, MustBrake) AND NOT IsRelative;
	Result.ErrorID := OcpJReadTarget(StartPosition, Target, Direction, Duration, Command);
	IF Result.ErrorID = OCPJ_NO_ERROR AND IsRelative AND HasOrigin THEN
		Result.ErrorID := OcpJPlace(Queue.Origin, {% if motion.period.is_some() %}SEL(Interrupts, Queue.Origin, Position), {% endif %}Command);
	END_IF;
	IF Result.ErrorID = OCPJ_NO_ERROR THEN
		Result.ErrorID := OcpJReadLimits(Velocity, Acceleration, Frequency, Command);
	END_IF;

	IF Result.ErrorID = OCPJ_NO_ERROR THEN
		Command.IsStreamed := ContinuousUpdate;
		IF Interrupts AND Moving THEN
{%- if motion.period.is_some() %}
			(* An axis that is only told another velocity keeps its turn, even while it overshoots. *)
			IF IsUpdate AND Queue.IsRunning AND NOT IsRelative AND Command.WrappedTarget = Queue.Running.WrappedTarget THEN
				Command.Target := Queue.Running.Target;
			END_IF;
{%- endif %}
			Queue.Running := Command;
			(* Only a move from rest can be made gentle. So one that has time for that halts first. *)
			IF Command.DueCycles > 0.0 THEN
				Queue.Running.IsHalt := Command.DueCycles * OCPJ_CYCLE_TIME > OcpJSCurve(ABS(Command.Target - Position), Command.Velocity, Command.Acceleration, Curve);
			END_IF;
			Queue.IsRunning := TRUE;
			Queue.IsWaiting := FALSE;
		ELSE
			Queue.Waiting := Command;
			Queue.IsRunning := Queue.IsRunning AND NOT Interrupts;
		END_IF;
	END_IF;
ELSIF Queue.IsWaiting AND Queue.Waiting.LacksOrigin AND HasOrigin THEN
	Result.ErrorID := OcpJPlace(Queue.Origin, {% if motion.period.is_some() %}Position, {% endif %}Queue.Waiting);
END_IF;

IF IsOutdated OR NOT OverrideFits OR JogErrorID <> OCPJ_NO_ERROR THEN
	(* The axis comes to rest, and does not go on by itself when the cause is mended. *)
	Result.ErrorID := SEL(IsOutdated, SEL(OverrideFits, OCPJ_ERROR_OVERRIDE, JogErrorID), OCPJ_ERROR_ONLINE_CHANGE);
	Result.Done := FALSE;
	Result.CommandAborted := FALSE;
	Queue.IsRunning := FALSE;
	MayUpdate := FALSE;
ELSIF NOT CycleTimeFits THEN
	(* A wrong cycle time lets a running move end, starts none, and shows when nothing else does. *)
	Queue.IsRunning := Queue.IsRunning AND Moving;
	IF NOT Result.Done AND NOT Result.CommandAborted AND (Queue.IsWaiting OR NOT Queue.IsRunning OR NOT Result.Busy) THEN
		Result.ErrorID := OCPJ_ERROR_CYCLE_TIME;
	END_IF;
END_IF;

IF IsCommanded THEN
	LastTarget := Target;
	LastVelocity := Velocity;
	LastFrequency := Frequency;
END_IF;
IF Result.ErrorID <> OCPJ_NO_ERROR THEN
	Result.Busy := FALSE;
	Queue.IsWaiting := FALSE;
END_IF;
IsWatching := ContinuousUpdate OR JogPositive OR JogNegative OR NOT OverrideFits OR NOT CycleTimeFits;
END_FUNCTION_BLOCK
