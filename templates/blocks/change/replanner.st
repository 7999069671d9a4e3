{% include "blocks/change/tuning.st" %}
{% include "blocks/change/probes.st" %}
{% include "blocks/change/rules.st" %}
{% include "blocks/change/cruise.st" %}
{% include "blocks/change/request.st" %}
{% include "blocks/change/proposal.st" %}
VAR CONSTANT
	OCPJ_STATE_SERVED : DINT := 0; (* The states of OcpJReplanner: the motion serves the goal, and there is nothing to do *)
	OCPJ_STATE_ANSWERING : DINT := 1; (* It does not, and one try follows the other *)
{%- if replans %}
	OCPJ_STATE_SHORTENING : DINT := 2; (* It does again, and near its end the landings of OCPJ_SAVING follow each other *)
{%- endif %}
END_VAR
FUNCTION_BLOCK OcpJReplanner (* Internal: makes the running motion follow a changing goal. Whatever fails here, that motion still ends at rest. *)
VAR_INPUT
	Restart : BOOL; (* Motion has become a new move from rest since the last call *)
	FirstGoal : OcpJGoalType; (* What that move was planned for *)
	MayWork : BOOL; (* This cycle has time for planning *)
	Position : LREAL; (* The last setpoint [{{ unit }}] *)
	Speed : LREAL; (* The size of its velocity [{{ unit }}/s] *)
	Goal : OcpJGoalType; (* With the override in its Velocity *)
END_VAR
VAR_OUTPUT
	IsProposing : BOOL; (* A proposal is being worked on, or waits for its cycle *)
	IsBehind : BOOL; (* Motion may not serve Goal yet *)
	HasWork : BOOL; (* This block must be called in the next cycle too *)
END_VAR
VAR_IN_OUT
	Motion : OcpJMotionType; (* The running one *)
END_VAR
VAR
	State : DINT; (* One of the OCPJ_STATE constants *)
{%- if replans %}
	TryIndex : DINT; (* Into the table of that state *)
{%- endif %}
	Patience : DINT; (* The multiple of the usual time that this try gets *)
	NextCycle : LREAL; (* No try starts before it *)
	AskedCycle : LREAL; (* Since this cycle of Motion, the goal has waited for an answer *)
	Wanted : OcpJGoalType; (* The newest goal. For a halt, it has the running limits. *)
	Served : OcpJGoalType; (* The goal that Motion was planned for *)
	IsServed : BOOL; (* The two are the same, or Motion is too near its end for the difference to count *)
	IsRetuning : BOOL; (* The goal has another frequency than Motion *)
	Remaining : LREAL; (* Of Motion [s] *)
{%- if replans %}
	IsOnBridge : BOOL; (* Motion has not reached its shaped plan yet *)
{%- endif %}
	IsNew : BOOL; (* The proposal starts in this cycle *)
	IsDue : BOOL; (* It is to take over in this cycle *)
	HasTakenOver : BOOL; (* It has passed the check *)
{%- if replans %}
	IsUrgent : BOOL; (* It gets no second chance *)
{%- endif %}
	Budget : DINT; (* The work that this cycle has left *)
	Requester : OcpJRequester; (* Chooses what it tries. Its Goal is Wanted as that was then. *)
	Proposal : OcpJProposal; (* Works it out *)
	Proposed : OcpJMotionType; (* The result *)
	Calm : OcpJFrameType; (* All zero *)
	Leftover : OcpJFrameType; (* What it leaves ringing *)
	TakeOver : OcpJTakeOver; (* Checks it *)
END_VAR
IF Restart THEN
	State := OCPJ_STATE_SERVED;
	Served := FirstGoal;
	Motion.IsFromRest := TRUE;
	Patience := 1;
	NextCycle := 0.0;
	IsProposing := FALSE;
END_IF;

(* A move from rest starts with the frame at rest, and goes one way within the limits of its goal. *)
IF Motion.IsFromRest AND State = OCPJ_STATE_SERVED THEN
	Motion.Frame := Calm;
	Motion.Course.Lowest := Motion.Plan.EndPosition;
	Motion.Course.Highest := Motion.Plan.EndPosition;
	Motion.Course.FallsUntil := SEL(Motion.Plan.EndPosition < Motion.Plan.StartPosition, 0.0, OCPJ_NEVER);
	Motion.Course.RisesUntil := SEL(Motion.Plan.EndPosition > Motion.Plan.StartPosition, 0.0, OCPJ_NEVER);
	Motion.Course.TopVelocity := Served.Velocity;
	Motion.Course.TopAcceleration := Served.Acceleration;
END_IF;

Wanted := Goal;
Remaining := (Motion.LastCycle - Motion.Cycle) * OCPJ_CYCLE_TIME;
IF Goal.IsHalt THEN
	Wanted.Velocity := Served.Velocity;
	Wanted.Acceleration := MAX(Goal.Acceleration, Served.Acceleration);
END_IF;
IF NOT Goal.IsHalt AND Goal.Target <> Motion.Plan.EndPosition THEN
	IsServed := FALSE;
ELSIF Wanted.IsHalt = Served.IsHalt AND Wanted.Velocity = Served.Velocity AND Wanted.Acceleration = Served.Acceleration THEN
	IsServed := TRUE;
ELSIF Motion.Cycle >= Motion.ShapedCycle THEN
	(* Only the shaper's delayed copies are still on their way. *)
	IsServed := Motion.Cycle * OCPJ_CYCLE_TIME >= Motion.Plan.Duration;
ELSE
	(* A move that is braking for its target ends as planned, whatever its limits become. *)
	IsServed := NOT Goal.IsHalt AND Remaining <= Speed / Served.Acceleration + Served.Acceleration / OCPJ_MAX_JERK + Motion.Delay;
END_IF;

(* A new frequency waits for a cruise. *)
Budget := OCPJ_WORK_PER_CYCLE;
IsRetuning := Goal.Omega <> Motion.Omega;
IF IsRetuning AND IsServed AND MayWork AND NOT Goal.IsHalt AND Motion.Cycle > 0.0 THEN
	Budget := Budget - OCPJ_WORK_RETUNE;
	IsServed := NOT OcpJCanRetune({% if replans %}Goal, Speed, {% endif %}Motion);
END_IF;

(* A proposal for an older goal goes on, or none would ever finish under a stream of goals. Only a halt does not wait. *)
IF IsServed THEN
	IF State = OCPJ_STATE_ANSWERING THEN
		State := OCPJ_STATE_SERVED;
		IsProposing := FALSE;
	END_IF;
ELSIF Motion.Cycle < 0.0 THEN
	(* A move that only waits for its time ends where it stands. *)
	Motion.Plan.EndPosition := Position;
	Motion.LastCycle := Motion.Cycle;
	RETURN;
ELSIF State <> OCPJ_STATE_ANSWERING OR (Wanted.IsHalt AND NOT Requester.Goal.IsHalt) THEN
	State := OCPJ_STATE_ANSWERING;
	IsProposing := FALSE;
{%- if replans %}
	TryIndex := 0;
{%- endif %}
	AskedCycle := Motion.Cycle;
	(* A stream keeps a longer time once it has needed it. Changes that act at uneven times would make its speed uneven. *)
	Patience := SEL(Wanted.IsStreamed AND NOT Wanted.IsHalt, 1, Patience);
	NextCycle := SEL(Wanted.IsHalt, NextCycle, 0.0);
END_IF;

IsNew := MayWork AND NOT IsProposing AND Motion.Cycle >= NextCycle AND State <> OCPJ_STATE_SERVED;
{%- if replans %}
IF IsNew AND State = OCPJ_STATE_SHORTENING THEN
	(* A landing would cut out the cruise that a new frequency waits for. *)
	IsNew := Remaining <= OCPJ_LONGEST_LANDING * Motion.Delay AND NOT IsRetuning;
ELSIF IsNew THEN
	(* What changes all the time waits for the end of a bridge. It would never get there otherwise. *)
	IsOnBridge := Motion.Cycle < Motion.ShapedCycle AND Motion.ShapedCycle < OCPJ_NEVER;
	IsNew := NOT IsOnBridge OR Wanted.IsHalt OR (NOT Wanted.IsStreamed AND Wanted.Target <> Motion.Plan.EndPosition);
END_IF;
{%- endif %}

IF IsNew THEN
	Budget := Budget - OCPJ_WORK_REQUEST;
{%- if replans %}
	Requester(Goal := Wanted, Served := Served, AskedCycle := AskedCycle, Position := Position, Speed := Speed, TryIndex := TryIndex, Motion := Motion,
		IsShortening := State = OCPJ_STATE_SHORTENING, Patience := SEL(State = OCPJ_STATE_SHORTENING, Patience, OCPJ_MOST_PATIENCE));
{%- else %}
	Requester(Goal := Wanted, Served := Served, AskedCycle := AskedCycle, Position := Position, Speed := Speed, Patience := Patience, Motion := Motion);
{%- endif %}
	IsProposing := Requester.Request.StartCycle < Motion.LastCycle;
{%- if replans %}
	NextCycle := SEL(IsProposing, OCPJ_NEVER, NextCycle);
{%- endif %}
END_IF;

IF IsProposing THEN
	IsDue := Motion.Cycle >= Requester.Request.StartCycle;
	Budget := SEL(MayWork, 0, Budget - SEL(IsDue, 0, OCPJ_WORK_TAKE_OVER));
	Proposal(Restart := IsNew, Request := Requester.Request, Running := Motion, Motion := Proposed, Frame := Leftover, Budget := Budget);
	IsProposing := NOT IsDue AND Proposal.Stage <> OCPJ_STAGE_FAILED;
	HasTakenOver := FALSE;
	IF IsDue AND MayWork AND Proposal.Stage = OCPJ_STAGE_READY THEN
		TakeOver(Position := Position, Goal := Wanted, MostCycles := Requester.Request.MostCycles, MostRinging := Requester.Request.MostRinging,
			Proposed := Proposed, Leftover := Leftover, Running := Motion);
		HasTakenOver := TakeOver.Passes;
	END_IF;
{%- if replans %}

	(* A halt does not repeat a landing that would then act later than the shaper's delay. A bridge is the surer answer. *)
	IsUrgent := Wanted.IsHalt AND Requester.Request.Way = OCPJ_WAY_LANDING
		AND (Motion.Cycle - AskedCycle) * DINT_TO_LREAL(1 + OCPJ_MOST_PATIENCE) * OCPJ_CYCLE_TIME > Motion.Delay;
	IF HasTakenOver AND State = OCPJ_STATE_ANSWERING THEN
		Served := Requester.Goal;
		(* A stream stays shaped. No landing would be shorter than an echo. *)
		State := SEL(Served.IsStreamed OR Requester.Request.FirstStage = OCPJ_STAGE_ECHO, OCPJ_STATE_SHORTENING, OCPJ_STATE_SERVED);
		TryIndex := 0;
		NextCycle := Motion.Cycle + Motion.Delay / (OCPJ_CHANGES_PER_DELAY * OCPJ_CYCLE_TIME);
	ELSIF IsDue AND Proposal.Stage < OCPJ_STAGE_READY AND State = OCPJ_STATE_ANSWERING AND NOT IsUrgent
		AND (Patience < OCPJ_MOST_PATIENCE OR Requester.Request.Way = OCPJ_WAY_SHAPED) THEN
		(* A shaped motion has no other answer, so that gets all the time that it needs. *)
		Patience := Patience + 1;
	ELSIF NOT IsProposing THEN
		TryIndex := TryIndex + 1;
		NextCycle := 0.0;
		IF State = OCPJ_STATE_SHORTENING THEN
			State := SEL(TryIndex > OCPJ_LAST_SAVING, State, OCPJ_STATE_SERVED);
		ELSIF TryIndex > OCPJ_LAST_TRY OR Motion.Cycle >= Motion.ShapedCycle THEN
			(* The axis moves on, so the same tries may pass later. *)
			TryIndex := 0;
			NextCycle := Motion.Cycle + Motion.Delay / (OCPJ_CHANGES_PER_DELAY * OCPJ_CYCLE_TIME);
		END_IF;
	END_IF;
{%- else %}

	IF IsDue AND Proposal.Stage < OCPJ_STAGE_READY THEN
		Patience := Patience + 1;
		NextCycle := 0.0;
	ELSIF NOT IsProposing THEN
		(* The axis moves on, so a try that has failed may pass later. *)
		NextCycle := Motion.Cycle + Motion.Delay / (OCPJ_CHANGES_PER_DELAY * OCPJ_CYCLE_TIME);
	END_IF;
	IF HasTakenOver THEN
		Served := Requester.Goal;
		State := OCPJ_STATE_SERVED;
	END_IF;
{%- endif %}
END_IF;
IsBehind := NOT IsServed OR IsRetuning;
HasWork := IsBehind OR State <> OCPJ_STATE_SERVED;
END_FUNCTION_BLOCK
