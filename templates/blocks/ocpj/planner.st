{% extends "blocks/move/planner.st" %}

{% block helpers -%}
{% include "blocks/ocpj/types.st" %}
{% include "blocks/ocpj/pulse.st" %}
{% include "blocks/ocpj/cruise.st" %}
{% include "blocks/ocpj/direct.st" %}
{% include "blocks/ocpj/join.st" %}
{% include "blocks/ocpj/shaped_curve.st" %}
{% include "blocks/ocpj/level_table.st" %}
{% include "blocks/ocpj/level_search.st" %}
{% include "blocks/ocpj/check.st" %}
VAR CONSTANT
	OCPJ_TASK_SEARCH : DINT := 0; (* What the planner does next: start a search, if a limit or the frequency is not the generated one *)
	OCPJ_TASK_TRIAL : DINT := 1; (* Try one level for it *)
	OCPJ_TASK_INNER : DINT := 2; (* Solve the inner pulse of a move without a cruise *)
	OCPJ_TASK_PULSES : DINT := 3; (* Solve the outer one, and join all *)
	OCPJ_TASK_SHAPE : DINT := 4; (* Take the shaped S-curve in their place *)
	OCPJ_TASK_CHECK : DINT := 5; (* Make the plan, and check it *)
	OCPJ_TASK_NONE : DINT := 6; (* Nothing: it has ended *)
END_VAR
FUNCTION OcpJFirstTask : DINT (* Internal: what the planner does first once it has chosen its pulses *)
VAR_INPUT
	Choice : OcpJChoiceType; (* Those pulses *)
END_VAR
OcpJFirstTask := SEL(Choice.Level > 0.0, OCPJ_TASK_SHAPE, SEL(Choice.Cruises, OCPJ_TASK_INNER, OCPJ_TASK_PULSES));
END_FUNCTION
{%- endblock %}

{% block purpose %}plans a move from jerk segments, over several calls if need be{% endblock %}

{% block variables %}
	NextTask : DINT; (* One of the OCPJ_TASK constants *)
	Budget : DINT; (* The work that this cycle has left *)
	Level : LREAL; (* The acceleration level of the plan before it is scaled; 0 for the shaped S-curve [{{ unit }}/s^2] *)
	Table : OcpJLevelTable; (* Knows the best pulses at the generated limits *)
	Search : OcpJLevelSearch; (* Finds them for others *)
	Choice : OcpJChoiceType; (* The answer of either *)
	Pulses : OcpJPulse; (* Solves every pulse *)
	Outer : OcpJPulseType; (* To the level of a trial *)
	Inner : OcpJPulseType; (* To twice Level, for a move without a cruise *)
	Pauses : OcpJPausesType; (* Between the pulses *)
	Duration : LREAL; (* Of the move that they make [s] *)
	Last : DINT; (* Index of its last stretch so far *)
	Curve : OcpJCurveType; (* The fastest move, with no regard for the frame *)
	Shaped : OcpJShapedCurve; (* The same through a shaper: the move to beat *)
	Stretches : OcpJStretchListType; (* The move to check *)
	Unchecked : DINT; (* How many of them wait for that *)
	Check : OcpJCheck; (* Does that *)
{%- endblock %}

{% block body %}
IF Restart THEN
	Unchecked := 0;
	NextTask := OCPJ_TASK_SEARCH;
	IF NOT Job.IsChanged THEN
		Table(Distance := Job.Distance);
		Choice := Table.Choice;
		NextTask := OcpJFirstTask(Choice);
	END_IF;
END_IF;

(* Each task waits for a cycle that can pay the most that it may cost. No cycle can pay for the last. *)
Budget := OCPJ_WORK_TO_PLAN;
WHILE Budget >= OCPJ_TASK_WORK[NextTask] + Unchecked * OCPJ_WORK_PIECE DO
	Budget := Budget - OCPJ_TASK_WORK[NextTask] - Unchecked * OCPJ_WORK_PIECE;
	IF NextTask = OCPJ_TASK_SEARCH THEN
		Duration := OcpJSCurve(Job.Distance, Job.Velocity, Job.Acceleration, Curve);
		Search(Restart := TRUE, Job := Job, PeakLevel := OCPJ_MAX_JERK * Curve.RampTime,
			ShapedDuration := Duration + 0.5 * OCPJ_TWO_PI / Job.Omega{% if bisects %}, UnshapedDuration := Duration{% endif %});
		NextTask := OCPJ_TASK_TRIAL;

	ELSIF NextTask = OCPJ_TASK_TRIAL THEN
		Pulses(Level := Search.Tried.Level, Omega := Job.Omega, IsHeld := Search.Tried.IsHeld{% if bisects %}, IsRough := TRUE{% endif %});
		Outer := Pulses.Pulse;
		Search.WithCruise := OCPJ_NEVER;
		Search.WithoutCruise := OCPJ_NEVER;
		(* A last pulse that falls for twice as long as it rises again would reverse the axis. *)
		IF Outer.Fall <= 1.999 * Outer.Rise THEN
			Pulses(Level := 2.0 * Search.Tried.Level);
			Search.WithCruise := OcpJCruise(Job, Search.Tried.Level, Outer, Pauses);
			Search.WithoutCruise := OcpJDirect(Job, Search.Tried.Level, Outer, Pulses.Pulse, Pauses);
		END_IF;
		Search(Restart := FALSE);
		IF Search.IsFinished THEN
			Choice := Search.Best;
			NextTask := OcpJFirstTask(Choice);
		END_IF;

	ELSIF NextTask = OCPJ_TASK_INNER THEN
		Pulses(Level := 2.0 * Choice.Level, Omega := Job.Omega, IsHeld := Choice.IsHeld{% if bisects %}, IsRough := FALSE{% endif %});
		Inner := Pulses.Pulse;
		NextTask := OCPJ_TASK_PULSES;

	ELSIF NextTask = OCPJ_TASK_PULSES THEN
		Level := Choice.Level;
		Pulses(Level := Level, Omega := Job.Omega, IsHeld := Choice.IsHeld{% if bisects %}, IsRough := FALSE{% endif %});
		Last := OcpJJoin(-1, 0.0, OCPJ_MAX_JERK, Pulses.Pulse, Stretches);
		IF Choice.Cruises THEN
			Duration := OcpJCruise(Job, Level, Pulses.Pulse, Pauses);
			Last := OcpJJoin(Last, Pauses.AfterFirst, -OCPJ_MAX_JERK, Pulses.Pulse, Stretches);
			Stretches.Cruise := Last + 1;
			Last := OcpJJoin(Last, Pauses.AfterSecond, -OCPJ_MAX_JERK, Pulses.Pulse, Stretches);
			Last := OcpJJoin(Last, Pauses.AfterFirst, OCPJ_MAX_JERK, Pulses.Pulse, Stretches);
		ELSE
			Stretches.Cruise := 0;
			Duration := OcpJDirect(Job, Level, Pulses.Pulse, Inner, Pauses);
			Last := OcpJJoin(Last, Pauses.AfterFirst, -OCPJ_MAX_JERK, Inner, Stretches);
			Last := OcpJJoin(Last, Pauses.AfterSecond, OCPJ_MAX_JERK, Pulses.Pulse, Stretches);
		END_IF;
		Stretches.Last := Last;
		(* The table has pulses only where they beat the shaped S-curve. *)
		IF Job.IsChanged AND Duration >= Search.ShapedDuration THEN
			NextTask := OCPJ_TASK_SHAPE;
		ELSE
			Unchecked := Last + 1;
			NextTask := OCPJ_TASK_CHECK;
		END_IF;

	ELSIF NextTask = OCPJ_TASK_SHAPE THEN
		Level := 0.0;
		Duration := OcpJSCurve(Job.Distance, Job.Velocity, Job.Acceleration, Curve);
		Shaped(Curve := Curve, Delay := 0.5 * OCPJ_TWO_PI / Job.Omega, Stretches := Stretches);
		Unchecked := Stretches.Last + 1;
		NextTask := OCPJ_TASK_CHECK;

	ELSIF NextTask = OCPJ_TASK_CHECK THEN
		(* The table and the search only propose: nothing moves that has not passed the exact check. *)
		Check(Job := Job, Stretches := Stretches, Plan := Plan);
		IsReady := Check.Passes;
		Unchecked := 0;
		NextTask := SEL(IsReady OR Level = 0.0, OCPJ_TASK_SHAPE, OCPJ_TASK_NONE);
	END_IF;
END_WHILE;
IF NextTask <> OCPJ_TASK_NONE THEN
	RETURN;
END_IF;
{%- endblock %}
