{%- import "blocks/handshake.st" as handshake -%}
FUNCTION_BLOCK OcpJMove (* {% if !line.is_empty() %}Internal: for the path. {% endif %}Setpoints for fast moves that leave the frame at rest. Call it once in every cycle. *)
VAR_INPUT
	Enable : BOOL; (* As it rises, SetPosition takes StartPosition. FALSE freezes SetPosition at once, with no ramp, and clears all else. *)
	StartPosition : LREAL; (* Where the axis stands [{{ unit }}] *)
	CycleTime : LREAL; (* The task's real cycle, or 0 to skip the check against OCPJ_CYCLE_TIME [s] *)
	Execute : BOOL; (* A rising edge gives a command. During a move, the newest one waits, unless it interrupts. *)
	Target : LREAL; (* A position, or with Relative a distance [{{ unit }}] *)
	Velocity : LREAL; (* 0 for OCPJ_MAX_VELOCITY, else from 1 % of it up to it [{{ unit }}/s] *)
	Acceleration : LREAL; (* 0 for OCPJ_MAX_ACCELERATION, else from 1 % of it up to it [{{ unit }}/s^2] *)
	Frequency : LREAL; (* 0 for OCPJ_FREQUENCY, else half to twice it. In mid-move, a new one counts from the next cruise. [Hz] *)
	Stop : BOOL; (* Brakes to rest at the generated limits, ringing or not, and aborts every command. No safety function. *)
	Interrupt : BOOL; (* Read with the edge of Execute: the command takes over from the running move {% if replans %}at once{% else %}where Halt would act{% endif %} *)
	ContinuousUpdate : BOOL; (* While it and Execute are TRUE, the move is shaped, and follows each change of Target, Velocity or Frequency *)
	Halt : BOOL; (* As Stop, but the frame ends at rest. {% if replans %}The axis goes no farther than the running move would have.{% else %}It acts only in a cruise or a shaped motion, such as a jog; any other move ends as planned.{% endif %} *)
	JogPositive : BOOL; (* Aborts every command, and runs forwards at Velocity, up to the end of travel{% if !replans %}. During a move, it acts where Halt would.{% endif %} *)
	JogNegative : BOOL; (* The same backwards. With neither or both, the axis halts. *)
	Override : LREAL := 1.0; (* From 0 to 1: the share of Velocity to use, {% if replans %}at once{% else %}where Halt would act{% endif %}. 0 is a pause. *)
	MinimumDuration : LREAL; (* Read with the edge of Execute: the command is not done sooner after that edge [s] *)
	Direction : DINT; (* On an endless axis: 0 the shorter way, 1 forwards, -1 backwards. With 1 or -1, a target just behind the axis is almost a whole turn away. *)
	Relative : BOOL; (* Read with the edge of Execute: Target is a signed distance from where the running motion ends, and Direction does not count *)
END_VAR
VAR_OUTPUT
	SetPosition : LREAL; (* Equals an absolute Target exactly after a move [{{ unit }}] *)
	SetVelocity : LREAL; (* [{{ unit }}/s] *)
	SetAcceleration : LREAL; (* [{{ unit }}/s^2] *)
	Valid : BOOL; (* The setpoints may be sent to the axis *)
	Moving : BOOL; (* The setpoints have not come to rest *)
	Busy : BOOL; (* The newest command is being planned, waits, runs or is paused *)
	Done : BOOL; (* The newest command has arrived *)
	CommandAborted : BOOL; (* Stop, Halt or a jog has ended the newest command. The axis may still move. *)
	Error : BOOL; (* The newest command was refused, or no command can be taken *)
	ErrorID : DINT; (* OCPJ_NO_ERROR or one of the OCPJ_ERROR constants *)
	RemainingTime : LREAL; (* Until the running plan ends, in whole cycles; 0 at rest [s] *)
	EndPosition : LREAL; (* Where the running plan ends [{{ unit }}] *)
	Replanning : BOOL; (* A change has not acted yet, so the motion may still end later or elsewhere *)
END_VAR
VAR
	{{ handshake::variables() }}
	HasWork : BOOL; (* There is more to do in this cycle than to give a setpoint *)
	MustBrake : BOOL; (* Stop was given during the running motion *)
	IsBraking : BOOL; (* The running motion is that of Stop *)
	HasStarted : BOOL; (* A move from rest starts in this cycle *)
	MayPlanNext : BOOL; (* A move from rest is due, and this cycle has time to plan it *)
	IsPlanningNext : BOOL; (* It does so, which leaves no time for a change in mid-move *)
	WasPlanning : BOOL; (* The planner has worked in the last cycle *)
	Lowest : LREAL; (* The travel, or as far outside it as the axis stood [{{ unit }}] *)
	Highest : LREAL; (* Likewise [{{ unit }}] *)
	Position : LREAL; (* The last setpoint{% if motion.period.is_some() %}, counted on past the period{% endif %} [{{ unit }}] *)
{%- if motion.period.is_some() %}
	Turns : LREAL; (* Whole periods that are taken off all positions [{{ unit }}] *)
{%- endif %}
	Queue : OcpJQueueType; (* What runs and what waits *)
	Goal : OcpJGoalType; (* A command with the override in its Velocity *)
	Motion : OcpJMotionType; (* Always keeps the limits and the travel, and ends at rest *)
	Commands : OcpJCommands; (* Reads the inputs *)
	Brake : OcpJBrake; (* Replaces Motion after Stop *)
	Starter : OcpJStarter; (* Replaces Motion by a move from rest *)
	Replanner : OcpJReplanner; (* Replaces Motion in mid-move *)
	Sampler : OcpJSampler; (* Gives the setpoints of Motion where it is shaped *)
	Moment : LREAL; (* Elsewhere, the time in its plan [s] *)
	NextIndex : DINT; (* Of the piece after the current one *)
	Piece : OcpJPieceType; (* The current piece *)
	Span : LREAL; (* Since its start [s] *)
	Gain : LREAL; (* The acceleration that it has added [{{ unit }}/s^2] *)
	HasArrived : BOOL; (* This setpoint is the last one *)
END_VAR
{% call handshake::begin("OCPJ_TABLE_FINGERPRINT[0]") %}
	HasWork := TRUE;
	Replanning := FALSE;
	SetVelocity := 0.0;
	SetAcceleration := 0.0;
{%- if motion.period.is_some() %}
	Valid := Enable AND OcpJIsWithin(StartPosition, 0.0, OCPJ_PERIOD);
	IF Valid THEN
		SetPosition := OcpJWrap(StartPosition);
	END_IF;
{%- else %}
	Valid := Enable AND OcpJIsWithin(StartPosition, -OCPJ_MAX_POSITION, OCPJ_MAX_POSITION);
	IF Valid THEN
		SetPosition := StartPosition;
	END_IF;
{%- endif %}
	Position := SetPosition;
	EndPosition := SetPosition;
	Motion.Plan.EndPosition := SetPosition;
{%- endcall %}

(* In most cycles no input has changed, and there is only a setpoint to give. *)
IF HasWork OR HasEdge OR ContinuousUpdate OR JogPositive OR JogNegative OR Stop <> Commands.Stop OR Halt <> Commands.Halt
	OR Override <> Commands.Override OR CycleTime <> Commands.CycleTime OR Fingerprint <> OCPJ_FINGERPRINT THEN
{%- if motion.period.is_some() %}
	(* Take whole periods off at rest, and now and then in motion, so that no digits are lost. *)
	IF NOT Moving OR (ABS(Position) > 8.0 * OCPJ_PERIOD AND NOT Replanner.IsProposing) THEN
		Turns := Position - SetPosition;
		Position := SetPosition;
		Motion.Plan.StartPosition := Motion.Plan.StartPosition - Turns;
		Motion.Plan.EndPosition := SEL(Moving, SetPosition, Motion.Plan.EndPosition - Turns);
		Motion.Course.Lowest := Motion.Course.Lowest - Turns;
		Motion.Course.Highest := Motion.Course.Highest - Turns;
		Queue.Running.Target := Queue.Running.Target - Turns;
		Queue.Origin := Queue.Origin - Turns;
	END_IF;
{%- endif %}
	Commands(Restart := IsEnabling, HasEdge := HasEdge, Moving := Moving, MustBrake := MustBrake, Position := Position,
		IsOutdated := Fingerprint <> OCPJ_FINGERPRINT, CycleTime := CycleTime,
		Target := Target, Velocity := Velocity, Acceleration := Acceleration, Frequency := Frequency,
		Stop := Stop, Interrupt := Interrupt, ContinuousUpdate := ContinuousUpdate AND Execute, Halt := Halt,
		JogPositive := JogPositive, JogNegative := JogNegative, Override := Override, MinimumDuration := MinimumDuration,
		Direction := Direction, Relative := Relative, Queue := Queue, Result := Result);
	IsEnabling := FALSE;
	HasWork := Commands.IsWatching;

	(* A cycle has time to brake, to plan a move from rest, or to work on a change, but for no two of these. *)
	IF NOT Moving THEN
		MustBrake := FALSE;
		IsBraking := FALSE;
		Lowest := MIN(Position, OCPJ_LOWEST_POSITION);
		Highest := MAX(Position, OCPJ_HIGHEST_POSITION);
		MayPlanNext := Queue.IsRunning OR Queue.IsWaiting;
	ELSIF (MustBrake OR Stop OR Commands.IsOutdated) AND NOT IsBraking THEN
		(* Stop counts until the axis stands. Braking reads no table, so it also ends a motion after an online change. *)
		MustBrake := TRUE;
		Replanning := FALSE;
		Brake(Position := Position, Velocity := SetVelocity, Acceleration := SetAcceleration, Motion := Motion);
		IsBraking := Brake.HasStarted;
		HasWork := HasWork OR NOT Brake.HasStarted;
		MayPlanNext := FALSE;
	ELSE
		(* A waiting command is planned beside the running move, so that it is ready on arrival. *)
		MayPlanNext := Queue.IsWaiting AND NOT Queue.Waiting.LacksOrigin AND (IsBraking OR NOT Replanner.HasWork) AND NOT Commands.ShareIsNew;
	END_IF;

	HasStarted := FALSE;
	WasPlanning := IsPlanningNext AND Starter.IsPlanning;
	IsPlanningNext := MayPlanNext AND Commands.Share > 0.0;
	IF IsPlanningNext THEN
		(* At rest, a paused command goes on before a waiting one. *)
		IF Queue.IsRunning AND NOT Moving THEN
			Queue.Running.IsHalt := FALSE;
			Goal := Queue.Running;
		ELSE
			Goal := Queue.Waiting;
{%- if motion.period.is_some() %}
			Goal.Target := OcpJUnwrap(EndPosition, Goal);
{%- endif %}
		END_IF;
		Goal.Velocity := MIN(Goal.Velocity * Commands.Share, Goal.GentleVelocity);
		(* Commands that follow each other faster than they are planned must not keep the axis standing. *)
		Starter(Restart := Commands.IsCommanded AND (Goal.IsStreamed OR NOT WasPlanning), StartPosition := EndPosition, Goal := Goal, IsAtRest := NOT Moving, Motion := Motion);

		IF Starter.ErrorID <> OCPJ_NO_ERROR THEN
			Result := NoResult;
			Result.ErrorID := Starter.ErrorID;
			Queue.IsRunning := Queue.IsRunning AND Moving;
			Queue.IsWaiting := FALSE;
		ELSIF Starter.HasStarted THEN
			IF NOT Queue.IsRunning THEN
				Queue.Running := Queue.Waiting;
				Queue.IsRunning := TRUE;
				Queue.IsWaiting := FALSE;
			END_IF;
			Queue.Running.HasOpenStart := FALSE;
			(* A later change must not hurry a move that was made gentle. *)
			IF Starter.Stretch > 1.0 THEN
				Queue.Running.GentleVelocity := Starter.TopSpeed;
				Queue.Running.Acceleration := Queue.Running.Acceleration / (Starter.Stretch * Starter.Stretch);
			END_IF;
{%- if motion.period.is_some() %}
			Queue.Running.Target := Goal.Target;
{%- endif %}
			HasStarted := TRUE;
			Moving := TRUE;
		END_IF;
	END_IF;

	(* In motion, every change is a new goal: another target, another speed, or a halt. *)
	IF Moving THEN
		Goal := Queue.Running;
		Goal.Velocity := MIN(Goal.Velocity * Commands.Share, Goal.GentleVelocity);
		IF Goal.IsHalt OR NOT Queue.IsRunning OR Commands.Share = 0.0 THEN
			Goal.IsHalt := TRUE;
			Goal.Acceleration := Goal.HaltAcceleration;
		END_IF;
		IF HasStarted THEN
			(* It learns of the new move in its next call. *)
			Replanner.Restart := TRUE;
			Replanner.FirstGoal := Goal;
		ELSIF NOT MustBrake THEN
			Replanner(MayWork := NOT IsPlanningNext, Position := Position, Speed := ABS(SetVelocity), Goal := Goal, Motion := Motion);
			Replanner.Restart := FALSE;
			Replanning := Replanner.IsBehind;
			HasWork := HasWork OR Replanner.HasWork;
		END_IF;
{%- if motion.period.is_some() %}
		EndPosition := SEL(Motion.Plan.EndPosition = Queue.Running.Target, OcpJWrap(Motion.Plan.EndPosition), Queue.Running.WrappedTarget);
{%- else %}
		EndPosition := LIMIT(Lowest, Motion.Plan.EndPosition, Highest);
{%- endif %}
		HasWork := HasWork OR Goal.DueCycles > 0.0;
		IF Queue.IsWaiting THEN
			HasWork := HasWork OR NOT MayPlanNext OR Starter.IsPlanning OR Queue.Waiting.DueCycles > 0.0;
		END_IF;
	ELSE
		HasWork := HasWork OR Queue.IsRunning OR Queue.IsWaiting;
	END_IF;
END_IF;

IF Moving THEN
{% include "blocks/move/setpoint.st" %}
{%- if motion.period.is_some() %}
	SetPosition := SEL(HasArrived, OcpJWrap(Position), EndPosition);
{%- else %}
	(* Every plan keeps the travel. This only catches rounding. *)
	Position := LIMIT(Lowest, Position, Highest);
	SetPosition := Position;
{%- endif %}
	RemainingTime := MAX(0.0, Motion.LastCycle - Motion.Cycle) * OCPJ_CYCLE_TIME;

	IF HasArrived THEN
		Moving := FALSE;
		Replanning := FALSE;
		Motion.Plan.EndPosition := Position;
		IF Queue.IsRunning AND Position = Queue.Running.Target AND Queue.Running.DueCycles <= 1.0 THEN
			Queue.IsRunning := FALSE;
			Result.Done := Result.Busy AND NOT Queue.IsWaiting;
			Result.Busy := Queue.IsWaiting;
		END_IF;
		HasWork := HasWork OR Queue.IsRunning OR Queue.IsWaiting;
	END_IF;
END_IF;

{{ handshake::show_result() }}
END_FUNCTION_BLOCK
