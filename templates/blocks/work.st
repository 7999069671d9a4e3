VAR CONSTANT
	OCPJ_WORK_PER_CYCLE : DINT := {{ changes.per_cycle }}; (* What a cycle has left for a change in mid-move. The generator has counted all WORK constants in the code itself. [operations] *)
	OCPJ_WORK_PACE : DINT := {{ changes.pace }}; (* What a cycle usually gets done of the estimates below *)
	OCPJ_WORK_RETUNE : DINT := {{ changes.retune }}; (* The most that it costs to see whether a new frequency can be taken *)
	OCPJ_WORK_REQUEST : DINT := {{ changes.request }}; (* The most that choosing a try costs *)
	OCPJ_WORK_TAKE_OVER : DINT := {{ changes.take_over }}; (* The most that the check costs *)
	OCPJ_WORK_NEWTON : DINT := {{ changes.newton }}; (* The most that one step of OcpJCutShort costs *)
	OCPJ_WORK_RAMPS : DINT := {{ changes.ramps }}; (* The most that it costs to add a change of velocity to a plan *)
	OCPJ_WORK_KEEP_PIECE : DINT := {{ changes.keep_piece }}; (* The most that it costs to keep one piece of a plan's past *)
	OCPJ_WORK_SURVEY : DINT := {{ changes.survey }}; (* The most that the survey of one piece costs *)
	OCPJ_WORK_TURNS : DINT := {{ changes.turns }}; (* What the survey of a piece costs more if it turns round *)
	OCPJ_STAGE_WORK : ARRAY[0..OCPJ_STAGE_FAILED] OF DINT := {{ self::endless_after(changes.stages, 2) }}; (* The most that each stage of a proposal costs. No budget pays for the last two, so they end its loop. *)
	OCPJ_WORK_SHAPED : DINT := {{ changes.shaped }}; (* An estimate: what a shaped answer costs, without its past *)
{%- if let Some(frame) = changes.frame %}
	OCPJ_WORK_FOLLOW : DINT := {{ frame.follow }}; (* The most that it costs to follow the frame through one piece *)
	OCPJ_WORK_SUM_UP : DINT := {{ frame.sum_up }}; (* What a long piece costs more *)
	OCPJ_WORK_RINGING : DINT := {{ frame.ringing }}; (* An estimate: what it costs more to find what a shaped plan leaves ringing *)
{%- endif %}
{%- if let Some(solver) = changes.solver %}
	OCPJ_WORK_PREDICT : DINT := {{ solver.predict }}; (* The most that it costs to follow one of the shaper's copies through one piece *)
	OCPJ_STEP_WORK : ARRAY[0..OCPJ_SOLVER_FAILED] OF DINT := {{ self::endless_after(solver.steps, 2) }}; (* The most that each step of the solver costs. No budget pays for the last two, so they end its loop. *)
	OCPJ_LIMIT_WORK : ARRAY[0..OCPJ_SOLVER_FAILED] OF DINT := {{ solver.per_limit_table() }}; (* What each active limit adds to a step of the solver *)
	OCPJ_WORK_ECHO : DINT := {{ solver.echo }}; (* An estimate: what an echo costs *)
	OCPJ_WORK_MANOEUVRE : DINT := {{ solver.manoeuvre }}; (* An estimate: what a landing or a bridge costs, without its solver *)
	OCPJ_WORK_ROW : DINT := {{ solver.row }}; (* An estimate: what one row costs the solver *)
{%- endif %}
	OCPJ_WORK_TO_PLAN : DINT := {{ planner.per_cycle }}; (* What a cycle has left to plan a move from rest *)
	OCPJ_WORK_PIECE : DINT := {{ planner.piece }}; (* The most that it costs to lay out one piece of that move *)
{%- if let Some(tasks) = planner.tasks %}
	OCPJ_TASK_WORK : ARRAY[0..OCPJ_TASK_NONE] OF DINT := {{ self::endless_after(tasks.as_slice(), 1) }}; (* What each task of the planner is charged, without the pieces. None costs more. *)
{%- endif %}
	OCPJ_WORK_ROUND : DINT := {{ round }}; (* What one round of OcpJBenchmark costs *)
END_VAR
