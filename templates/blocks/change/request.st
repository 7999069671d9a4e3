VAR CONSTANT
	OCPJ_STAGE_PAST : DINT := 0; (* The stages of a proposal: what the shaper's delayed copies need. A shaped answer with no bound on its ringing starts here. *)
	OCPJ_STAGE_PLAN : DINT := 1; (* A stage: the plan that runs through the shaper *)
	OCPJ_STAGE_SURVEY_PLAN : DINT := 2; (* A stage: survey the course of that plan *)
{%- if follows %}
	OCPJ_STAGE_FOLLOW : DINT := 3; (* Most other proposals start here: what the running motion has set ringing *)
	OCPJ_STAGE_RINGING : DINT := 4; (* A stage: follow the frame to the end of a proposal with a bound on its ringing *)
	OCPJ_STAGE_SUM_UP : DINT := 5; (* A stage: the most that it then rings at a wrong frequency *)
{%- endif %}
{%- if replans %}
	OCPJ_STAGE_ECHO : DINT := 6; (* An echo, which is a halt just after the start, has this stage and the last survey *)
	OCPJ_STAGE_PREDICT : DINT := 7; (* A stage: the state of axis and frame at the start of a landing or a bridge *)
	OCPJ_STAGE_GUIDE : DINT := 8; (* A stage: the fastest plan from there, as a guide *)
	OCPJ_STAGE_SETUP : DINT := 9; (* A stage: state the cells of a landing or a bridge *)
	OCPJ_STAGE_GUESS : DINT := 10; (* A stage: how one cell turns the ringing, and a guess for the jerks *)
	OCPJ_STAGE_SOLVE : DINT := 11; (* A stage: find the jerks of the cells *)
	OCPJ_STAGE_JOIN : DINT := 12; (* A stage: turn the cells into pieces. A bridge goes on with a shaped plan. *)
	OCPJ_STAGE_SURVEY_REST : DINT := 13; (* A stage: survey the pieces that are not shaped *)
{%- endif %}
	OCPJ_STAGE_READY : DINT := {{ stages }}; (* The proposal waits for its check *)
	OCPJ_STAGE_FAILED : DINT := {{ stages + 1 }}; (* The try has given no proposal *)
END_VAR
TYPE
	OcpJRequestType : STRUCT (* Internal: what a proposal is to try *)
		Goal : OcpJGoalType; (* With a Velocity, even for a halt *)
		FirstStage : DINT; (* One of the OCPJ_STAGE constants *)
{%- if replans %}
		Way : DINT; (* One of the OCPJ_WAY constants. An echo counts as shaped. *)
		Allowance : LREAL; (* What a landing may add to the fastest plan, or how long a bridge lasts [s] *)
		Ringing : LREAL; (* The most that either may leave at a probe [the bound] *)
{%- endif %}
		MostRinging : LREAL; (* The most that the whole motion may leave at a probe, or OCPJ_NEVER [the bound] *)
		Cruise : DINT; (* For a shaped answer from a cruise, the running motion's piece; or else 0 *)
		StartCycle : LREAL; (* The last setpoint of the running motion *)
		MostCycles : LREAL; (* From there to the arrival. A later one would be no gain. *)
	END_STRUCT;
END_TYPE
FUNCTION_BLOCK OcpJRequester (* Internal: {% if replans %}turns the next try that applies into a request{% else %}asks for a shaped answer, if the motion allows one now{% endif %} *)
VAR_INPUT
	Goal : OcpJGoalType; (* With a Velocity, even for a halt *)
	Served : OcpJGoalType; (* The goal that Motion was planned for *)
{%- if replans %}
	IsShortening : BOOL; (* The two are the same, and the tries are those of OCPJ_SAVING *)
{%- endif %}
	Patience : DINT; (* The multiple of the usual time that the proposal gets *)
	AskedCycle : LREAL; (* The cycle of Motion since which the goal has waited *)
	Position : LREAL; (* The last setpoint [{{ unit }}] *)
	Speed : LREAL; (* The size of its velocity [{{ unit }}/s] *)
END_VAR
VAR_OUTPUT
	Request : OcpJRequestType; (* What to try *)
END_VAR
VAR_IN_OUT
{%- if replans %}
	TryIndex : DINT; (* Goes on past tries that do not apply *)
{%- endif %}
	Motion : OcpJMotionType; (* The running one; not changed *)
END_VAR
VAR
	Now : LREAL; (* The time of the last setpoint in the plan [s] *)
	IsShaped : BOOL; (* Motion is, at that time *)
	IsCruising : BOOL; (* It cruises then *)
	KeepsTarget : BOOL; (* Motion ends on the goal's target *)
	IsBounded : BOOL; (* Rule 5 holds for this proposal *)
	Newest : DINT; (* The piece in which Now lies *)
	Pieces : DINT; (* Up to that one: those through which the frame must be followed, or those that the shaper still needs *)
	Work : DINT; (* That it usually takes *)
	Delay : LREAL; (* The shaper's, as the proposal will have it [s] *)
	Spare : LREAL; (* The time that a plan before the shaper has until the goal is due [s] *)
	Distance : LREAL; (* To the target: from the end of Motion, or from the axis if that end is the target [{{ unit }}] *)
	Curve : OcpJCurveType; (* The fastest move from rest over that distance *)
	RestTime : LREAL; (* Its duration [s] *)
	Remaining : LREAL; (* Of Motion, from the start of the proposal [cycles] *)
END_VAR
Now := Motion.Cycle * OCPJ_CYCLE_TIME;
IsShaped := Motion.Cycle >= Motion.ShapedCycle;
KeepsTarget := Goal.Target = Motion.Plan.EndPosition;
Newest := OcpJPieceAt(Now, IsShaped, Motion);
Request.Goal := Goal;

(* The bound is for the first change of a move at the generated limits. The end of a jog only makes that an S-curve. *)
IsBounded := OCPJ_IS_BOUNDED AND Motion.IsFromRest AND Served.Velocity = OCPJ_MAX_VELOCITY AND Served.Acceleration = OCPJ_MAX_ACCELERATION
	AND Motion.Omega = OCPJ_TWO_PI * OCPJ_FREQUENCY AND Goal.Omega = Motion.Omega AND NOT (Served.IsStreamed AND Goal.IsHalt);

(* A shaped answer needs a motion that is shaped already, or a cruise with the frame at rest. *)
Request.Cruise := 0;
{%- if replans %}
IF IsShaped AND NOT IsShortening THEN
	TryIndex := 0;
END_IF;
IF TryIndex = 0 AND NOT IsShortening AND (Goal.Omega <> Motion.Omega OR NOT IsShaped) THEN
{%- else %}
IF Goal.Omega <> Motion.Omega OR NOT IsShaped THEN
{%- endif %}
	IsCruising := OcpJCruises(Newest, Motion);
	Request.Cruise := SEL(IsCruising, 0, Newest);
END_IF;
{%- if !replans %}
IF NOT IsShaped AND Request.Cruise = 0 THEN
	Request.StartCycle := OCPJ_NEVER;
	RETURN;
END_IF;
Request.FirstStage := {% if follows %}SEL(IsBounded, OCPJ_STAGE_PAST, OCPJ_STAGE_FOLLOW){% else %}OCPJ_STAGE_PAST{% endif %};
{%- else %}

Request.FirstStage := OCPJ_STAGE_FOLLOW;
IF IsShortening THEN
	IsBounded := OCPJ_IS_BOUNDED;
	Request.Way := OCPJ_WAY_LANDING;
	Request.Allowance := OCPJ_LONGEST_LANDING * Motion.Delay;
	Request.Ringing := OCPJ_TRY_RINGING[1];
ELSE
	IF IsShaped OR Request.Cruise > 0 THEN
		Request.FirstStage := SEL(IsBounded, OCPJ_STAGE_PAST, OCPJ_STAGE_FOLLOW);
	ELSIF TryIndex = 0 AND Motion.IsFromRest AND Goal.IsHalt AND Newest < OCPJ_ECHO_PIECES AND Now < Motion.Delay THEN
		Request.FirstStage := OCPJ_STAGE_ECHO;
	ELSE
		TryIndex := MAX(TryIndex, 1);
	END_IF;

	(* A landing is for a new target or a halt that is near. Whatever may change again soon is better served by a shaped plan. *)
	IF OCPJ_TRY_WAY[TryIndex] = OCPJ_WAY_LANDING AND (Speed > Goal.Acceleration * OCPJ_LONGEST_LANDING * Motion.Delay OR (NOT Goal.IsHalt
		AND (Goal.IsStreamed OR KeepsTarget OR ABS(Goal.Target - Position) > Goal.Velocity * OCPJ_LONGEST_LANDING * Motion.Delay))) THEN
		TryIndex := TryIndex + 1;
	END_IF;
	Request.Way := OCPJ_TRY_WAY[TryIndex];
	Request.Allowance := OCPJ_TRY_TIME[TryIndex] * Motion.Delay;
	Request.Ringing := SEL(IsBounded OR TryIndex < OCPJ_LAST_TRY, OCPJ_ANY_RINGING, OCPJ_TRY_RINGING[TryIndex]);
END_IF;
{%- endif %}

(* A new plan has the full jerk, so it could be early for a MinimumDuration. It is at most the time to reach Speed sooner than
   a move from rest. If that may be too soon, it gets only the mean speed that arrives on time. *)
Distance := ABS(Goal.Target - SEL(KeepsTarget, Motion.Plan.EndPosition, Position));
RestTime := OcpJSCurve(SEL(Goal.IsHalt, Distance, 0.0), Goal.Velocity, Goal.Acceleration, Curve);
Delay := SEL(Request.Cruise > 0, Motion.Delay, OCPJ_SHAPER_ANGLE / Goal.Omega);
Spare := Goal.DueCycles * OCPJ_CYCLE_TIME - Delay;
IF Request.Cruise > 0 AND Goal.DueCycles > 0.0 THEN
	(* That plan starts ahead of the setpoints. *)
	Spare := Spare + OCPJ_MEAN_DELAY * Delay;
END_IF;
IF KeepsTarget AND RestTime > 0.0 AND Spare > MAX(0.0, RestTime - Speed / Goal.Acceleration) THEN
	Request.Goal.Velocity := MIN(Goal.Velocity, Distance / Spare);
END_IF;

(* The proposal takes over when its work is done. One that fits into this cycle does so at once. *)
IF Request.FirstStage = OCPJ_STAGE_PAST THEN
	Pieces := Newest + 1 - OcpJPieceAt(Now - SEL(IsShaped, 0.0, Motion.Delay), IsShaped, Motion);
	Work := OCPJ_WORK_SHAPED + Pieces * (OCPJ_WORK_KEEP_PIECE + OCPJ_WORK_SURVEY);
{%- if follows %}
ELSIF Request.FirstStage = OCPJ_STAGE_FOLLOW THEN
	Pieces := Newest + 1 - OcpJPieceAt(Motion.Frame.Moment - SEL(IsShaped, 0.0, Motion.Delay), IsShaped, Motion);
{%- if replans %}
	Work := SEL(Request.Way = OCPJ_WAY_SHAPED, OCPJ_WORK_MANOEUVRE + OCPJ_USUAL_ROWS * OCPJ_WORK_ROW, OCPJ_WORK_SHAPED)
		+ Pieces * OCPJ_WORK_FOLLOW + SEL(IsBounded AND Request.Way <> OCPJ_WAY_LANDING, 0, OCPJ_WORK_RINGING);
ELSE
	Work := OCPJ_WORK_ECHO;
{%- else %}
	Work := OCPJ_WORK_SHAPED + Pieces * OCPJ_WORK_FOLLOW + OCPJ_WORK_RINGING;
{%- endif %}
{%- endif %}
END_IF;
Request.StartCycle := Motion.Cycle + DINT_TO_LREAL(MAX(Patience - 1, Patience * Work / OCPJ_WORK_PACE));
Remaining := Motion.LastCycle - Request.StartCycle;

(* Stopping comes first: a halt or a jog that has failed before, and would act later than the shaper's delay, gives up the bound.
   That would gain nothing if the motion ends as soon as a shaped halt does. *)
IF IsBounded{% if replans %} AND NOT IsShortening{% endif %} AND (Goal.IsHalt OR Goal.IsJog) AND Motion.Cycle > AskedCycle
	AND (Request.StartCycle - AskedCycle) * OCPJ_CYCLE_TIME > Motion.Delay AND Remaining * OCPJ_CYCLE_TIME > Speed / Goal.Acceleration + Motion.Delay THEN
	IsBounded := FALSE;
{%- if replans %}
	Request.Ringing := OCPJ_ANY_RINGING;
{%- endif %}
END_IF;
Request.MostRinging := SEL(IsBounded, OCPJ_NEVER, OCPJ_MOST_RINGING);

(* It must arrive sooner than if the running motion ended first, unless it is to go slower. A shaped motion just follows, as a drive does. *)
{%- if replans %}
IF IsShortening THEN
	Request.MostCycles := Remaining - OcpJCycles(OCPJ_SAVING[TryIndex] * Motion.Delay);
ELSIF Goal.IsHalt THEN
{%- else %}
IF Goal.IsHalt THEN
{%- endif %}
	Request.MostCycles := Remaining - 1.0;
ELSIF IsShaped OR Goal.IsStreamed OR Goal.Omega <> Motion.Omega OR Goal.Velocity < Served.Velocity OR Goal.Acceleration < Served.Acceleration THEN
	Request.MostCycles := OCPJ_NEVER;
ELSIF KeepsTarget THEN
	Request.MostCycles := Remaining;
ELSE
	(* No move from rest is faster than an S-curve, or shorter than half a period. *)
	Request.MostCycles := Remaining + OcpJCycles(MAX(RestTime, 0.5 * OCPJ_TWO_PI / Goal.Omega));
END_IF;
END_FUNCTION_BLOCK
