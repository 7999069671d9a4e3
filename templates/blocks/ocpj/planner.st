{% extends "blocks/move/planner.st" %}

{% block helpers -%}
{% include "blocks/ocpj/types.st" %}
{% include "blocks/ocpj/pulse.st" %}
{% include "blocks/ocpj/cruise.st" %}
{% include "blocks/ocpj/direct.st" %}
{% include "blocks/ocpj/join.st" %}
{% include "blocks/ocpj/shaped_candidate.st" %}
{% include "blocks/ocpj/level_table.st" %}
{% include "blocks/ocpj/level_search.st" %}
{% include "blocks/ocpj/check.st" %}
{%- endblock %}

{% block purpose %}plans a move from jerk segments{% if bisects %}, a little in each call{% else %}, in one call at the generated limits and in four otherwise{% endif %}{% endblock %}

{% block variables %}
	Level : LREAL; (* The acceleration level of the plan before it is scaled; 0 for the shaped S-curve [{{ unit }}/s^2] *)
	Table : OcpJLevelTable; (* Knows the best pulses at the generated limits *)
	Search : OcpJLevelSearch; (* Finds them for others *)
	Choice : OcpJChoiceType; (* The answer of either *)
	Pulses : OcpJPulse; (* Solves them; holds the outer one in the end *)
	Inner : OcpJPulseType; (* To twice Level, for a move without a cruise *)
{%- if bisects %}
	HasInner : BOOL; (* It is solved for this job *)
{%- endif %}
	Pauses : OcpJPausesType; (* Between the pulses *)
	Duration : LREAL; (* Of the move that they make [s] *)
	Last : DINT; (* Index of its last stretch so far *)
	Stretches : OcpJStretchListType; (* The move to check *)
	Fallback : OcpJShapedCandidate; (* The move to beat *)
{%- endblock %}

{% block body %}
{%- if bisects %}
HasInner := HasInner AND NOT Restart;
{%- endif %}
IF NOT Job.IsChanged THEN
	Table(Distance := Job.Distance);
	Choice := Table.Choice;
ELSE
	IF Restart THEN
		Fallback(Job := Job, IsWanted := FALSE, Stretches := Stretches);
	END_IF;
	IF Restart OR NOT Search.IsFinished THEN
		Search(Restart := Restart, Job := Job, PeakLevel := Fallback.Level, ShapedDuration := Fallback.Duration
{%- if bisects %}, UnshapedDuration := Fallback.UnshapedDuration);
		RETURN;
{%- else %});
		IF NOT Search.IsFinished THEN
			RETURN;
		END_IF;
{%- endif %}
	END_IF;
	Choice := Search.Best;
END_IF;

Level := Choice.Level;
IF Level > 0.0 THEN
	IF NOT Choice.Cruises{% if bisects %} AND NOT HasInner{% endif %} THEN
		Pulses(Level := 2.0 * Level, Omega := Job.Omega, IsHeld := Choice.IsHeld);
		Inner := Pulses.Pulse;
{%- if bisects %}

		(* One bisection is enough for one cycle. *)
		HasInner := TRUE;
		RETURN;
{%- endif %}
	END_IF;
	Pulses(Level := Level, Omega := Job.Omega, IsHeld := Choice.IsHeld);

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

	(* The table has pulses only where they beat the shaped S-curve. Both it and the search only
	   propose: nothing moves that has not passed the exact check. *)
	IF NOT Job.IsChanged OR Duration < Fallback.Duration THEN
		IsReady := OcpJCheck(Job, Stretches, Plan);
	END_IF;
END_IF;
IF NOT IsReady THEN
	Level := 0.0;
	Fallback(Job := Job, IsWanted := TRUE, Stretches := Stretches);
	IsReady := OcpJCheck(Job, Stretches, Plan);
END_IF;
{%- endblock %}
