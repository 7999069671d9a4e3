{% extends "blocks/move/planner.st" %}

{% block helpers -%}
{% include "blocks/ocpj/types.st" %}
{% include "blocks/ocpj/pulse.st" %}
{% include "blocks/ocpj/candidate.st" %}
{% include "blocks/ocpj/shaped_candidate.st" %}
{% include "blocks/ocpj/level_table.st" %}
{% include "blocks/ocpj/level_search.st" %}
{% include "blocks/ocpj/assemble.st" %}
{%- endblock %}

{% block purpose %}plans a move from jerk segments, in one call at the generated limits and in four otherwise{% endblock %}

{% block variables %}
	Level : LREAL; (* The acceleration level of the plan; 0 for the shaped S-curve [{{ unit }}/s^2] *)
	Table : OcpJLevelTable; (* Knows the level at the generated limits *)
	Search : OcpJLevelSearch; (* Finds it for others *)
	Proposal : OcpJCandidate; (* The move at that level *)
	Fallback : OcpJShapedCandidate; (* The move to beat *)
{%- endblock %}

{% block body %}
IF Restart THEN
	Fallback(Job := Job);
END_IF;

IF NOT Job.IsChanged THEN
	Table(Distance := Job.Distance);
	Level := Table.Level;
ELSIF Restart OR NOT Search.IsFinished THEN
	(* The best level can lie a little above the S-curve's peak. *)
	Search(Restart := Restart, Job := Job, TopLevel := MIN(1.5 * Fallback.Candidate.Level, Job.Acceleration));
	RETURN;
ELSE
	Level := Search.BestLevel;
END_IF;

(* Tables and the search only propose. Nothing moves that has not passed the exact check. *)
Proposal(Job := Job, Level := Level);
IF Proposal.Fits AND Proposal.Candidate.Duration < Fallback.Candidate.Duration THEN
	IsReady := OcpJAssemble(Job, Proposal.Candidate, Plan);
END_IF;
IF NOT IsReady THEN
	Level := 0.0;
	IsReady := OcpJAssemble(Job, Fallback.Candidate, Plan);
END_IF;
{%- endblock %}
