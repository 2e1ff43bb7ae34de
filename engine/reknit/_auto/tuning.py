"""Every tuned number of `auto`, with what it trades off.

A `..._CHANCE` is a percentage. A random length is up to the mean duration, or to its `..._UNIT`, doubled up to
`..._DOUBLINGS` times, so that each order of magnitude gets tries. Percentages given to `accumulate` become the rising
cut points of one roll.

A number that a compiled module reads is declared in tuning.pxd. That makes it a C variable, which Python cannot see.
"""

from itertools import accumulate
from typing import NamedTuple

from reknit._auto import move_kinds as kinds

# First answers

# The start decides most of the result, but the annealer needs most of the time.
SHARE_FOR_STARTS = 0.3
# For each activity: with less time than this, the list schedule would be the only start, and it may move everything.
SECONDS_FOR_ALL_STARTS = 10e-6
# No one stage of a start may use up the time that the others need.
SHARE_FOR_LIST_SCHEDULE, SHARE_FOR_PASSES, SHARE_FOR_HOT_ORDER, SHARE_FOR_BACKJUMPING = 0.5, 0.3, 0.3, 0.3
# A start is one candidate of several, so salvaging it gets a fraction of the usual effort.
SALVAGE_EFFORT = 0.05
# What leaving the old resource costs a list schedule, as parts of `change_cost`. With too little everything is
# reassigned, and with too much work queues for its old resource, so the others are tried if there is time.
LOYALTY, OTHER_LOYALTIES = 0.25, (0, 0.125)
# Under tight lags going back need not end, so list scheduling is rationed.
RETURNS_PER_ACTIVITY = 4
LIST_BASE_STEPS, LIST_STEPS_PER_ACTIVITY, MOST_PASSES = 1000, 12, 200
# A list schedule that needs this much of its steps is fighting the lags, and tends to be bad.
STRUGGLING_SHARE = 0.5
# Keeping the sequences pushes the whole plan in one settling, which needs far more room than a move's.
KEEP_SEQUENCES_PUSHES, KEEP_SEQUENCES_STEPS_PER_ACTIVITY = 50, 30
# Each rival start costs a round, and one that is many times worse than the best will not catch up.
MOST_RIVAL_STARTS, WORST_RIVAL_START, SHARE_FOR_RIVAL_STARTS = 2, 6, 0.12
# A list schedule this many times worse than the best start shows that sequences interlock: the landscape is rugged.
RUGGED_RATIO = 1.75

# Sharing the time among the methods

# What a move takes on average, and so what negotiation is charged under `iterations`.
STEPS_PER_ITERATION = 20
# A compiled kernel's usual speed. In a forecast it counts as much as this long a measurement.
STEPS_PER_SECOND, SECONDS_TO_MEASURE = 8e6, 0.005
# For each activity: with less time than this, a search would only be set up, and tidied up after.
SECONDS_TO_BEGIN = 0.6e-6
# Annealing goes first if that costs this little, since it often settles a small disruption.
SHARE_FOR_A_QUICK_ROUND = 0.05
# Beside negotiation's share of 1. Under maximum waits, few other moves shift a whole order.
SHARE_FOR_ANNEALING, SHARE_FOR_REROUTING, SHARE_FOR_REROUTING_IF_TIGHT = 0.15, 0.15, 0.5
# Where it is a method beside negotiation, the search that learns waits for a fair best, and has short rounds.
SHARE_FOR_LEARNING, STEPS_BEFORE_LEARNING, STEPS_TO_LEARN = 0.4, 600_000, 100_000
# Each round without a gain cuts a method's share, but never so far that it could not show that it pays again.
FAVOUR_KEPT, LEAST_FAVOUR = 0.6, 0.25

# Rounds of annealing. A heat is a temperature in units of what one disturbed activity costs.

# A round begins hot enough to undo a few choices, and ends where hardly any rise is accepted.
HEAT, COLD = 4, 0.1
# A long round refines a board that is already good, and should not melt it.
HEAT_OF_LONG_ROUNDS = 2.5
# While orders are late under `delivery`, a move that pays takes much work along, and a cold board never finds one.
HEAT_IF_LATE, COLD_IF_LATE = 7, 0.6
# At its full price, lateness scatters a board in ways that a short round cannot tidy. So the first rounds count a part.
CALM_ROUNDS, CALM_LATENESS_SHARE = 1, 0.4
# A floor that reports never keeps quite to the plan, so small gains in lateness seldom last there.
CALM_ROUNDS_IF_REPORTED = 2
# No one heat frees every board from its local optimum, so mild and fierce ones take turns.
REHEATS = (4, 12, 40, 1.5, 25)
# A round's length follows the disruption, not the plant; the padding gives a tiny disruption a useful round.
STEPS_PER_DISTURBED_ACTIVITY, DISTURBED_PADDING = 800, 10
# Rounds grow fast while that pays, since the time may end at any moment. One failure can be bad luck.
ROUND_GROWTH, FAILURES_TO_STOP_GROWING = 5, 2
# Restarts grow slowly, since it is their number that pays.
RESTART_GROWTH = 1.15

# Stopping

# Steps without a gain before giving up. They grow faster than the damage, as the ways to mend it do.
LEAST_PATIENCE_STEPS, PATIENCE_STEPS, PATIENCE_EXPONENT = 100_000, 4000, 1.7
# In mean durations: parked work is worth a longer search than moved work.
DAMAGE_OF_PARKED = 3
# Patience grows by up to this many times while fresh tries end elsewhere than the best.
PATIENCE_FOR_DOUBT = 4
# However great the damage, few activities have few arrangements: the most steps, over the cube of their number.
PATIENCE_PER_CUBE = 2
# A longer round than this part of the patience would put off the decision to stop.
LONGEST_ROUND = 0.3

# Reports from the floor. Lengths are in mean durations.

# A minute's drift, or this much, is only passed on, and every sequence stays. Among short activities it is no trifle.
DRIFT, MOST_DRIFT = 0.025, 0.1
# Beyond this, a report is a disruption like any other, and pushing work right is a poor start.
LARGEST_PUSH = 3
# Less time than this, left over by an early finish, is not worth moving anything for.
LEAST_FREED = 0.1
# Reports are many, so their search is rationed: by the damage, of which time set free counts many times over.
REPORT_BASE_STEPS, REPORT_STEPS_PER_DAMAGE, DAMAGE_OF_FREED, HEAT_OF_REPORTS = 30_000, 5000, 10, 4

# Projects under maximum lags. A share is of the steps of the annealer's last round.

# Laying a project out mostly takes a few conflicts; one that takes many more is better drawn again.
SHARE_FOR_LAYOUT, STEPS_PER_LAYOUT = 0.4, 100_000
# Blocks of one rank are laid out together in order of time, so fewer ranks give less varied starts.
BLOCK_RANKS = 20
# Searching the whole gains much at first and then only toward a proof, so each turn without a gain halves its share.
WHOLE_SHARE, LEAST_WHOLE_SHARE = 1.0, 0.1
# Windows are what revises a large decision, and get the most. Opening one is work in Python.
WINDOW_SHARE, STEPS_PER_WINDOW, STEPS_TO_OPEN_A_WINDOW = 2, 35_000, 5000
# In activities. A window grows when it was searched to the end and shrinks when not, so about half of them are.
FIRST_WINDOW, LEAST_WINDOW, WINDOW_GROWTH = 16, 8, 1.15

# Cooling

# Each stage of one temperature is a trip through Python, yet even a short round needs a slope to cool along.
MOST_STEPS_PER_STAGE, LEAST_STEPS_PER_STAGE, STAGES = 10_000, 100, 12
# Breaking ties by `balanced` is a short, cool polish after the objective's own round.
SHARE_FOR_TIES, HEAT_OF_TIES = 0.15, 1
# One more activity moved is the only step up that a count has, so more heat than that just melts it.
COUNT_HEAT_DIVISOR, MOST_COUNT_HEAT = 5, 0.8
# What a move costs in steps besides its changes, so that one that fails at once is not free.
STEPS_PER_MOVE = 4

# The energy

# Ties are broken by `balanced`; giving it a little weight all along also keeps the search from drifting.
TIE_WEIGHT = 0.02
# A count gives no hint of which way to go; a small price on shift does.
COUNT_SHIFT_WEIGHT, COUNT_TIE_WEIGHT = 0.04, 0.6 * TIE_WEIGHT
# Nor does a maximum, so everything beyond a cap a little under the best one is priced.
CAP_SHARE, MAXIMUM_SHIFT_WEIGHT, MAXIMUM_TIE_WEIGHT = 0.9, 0.1, 0.1 * TIE_WEIGHT
# Shortening one late order may move much of the plan, which must stay cheap.
TARDINESS_TIE_WEIGHT = 0.1 * TIE_WEIGHT
# While ties are broken, no gain in `balanced` may pay for a loss in the objective.
OUTRANKING_WEIGHT = 1e6
# An early end for new work ranks last, so it only settles what nothing else does.
NEW_END_WEIGHT = 1e-3
# A temperature of nothing would turn annealing into descent.
LEAST_SCALE = 0.1

# Sharing the time among the moves

# What is kept of a move's record at each stage: gains are rare, so the memory is long.
MEMORY = 0.99
# Made-up records, at first and at each stage, so that a kind that was never tried still has a rate.
FIRST_GAIN, FIRST_STEPS, FIRST_TRIES, IDLE_STEPS, IDLE_TRIES = 1e-9, 50.0, 1.0, 1, 0.01
# In temperatures: placing parked work gains without bound, and would otherwise swamp every other record.
LARGEST_GAIN = 100
# Every kind keeps a share besides what it earns, or it could never show that it pays again.
LEAST_SHARES = dict.fromkeys(range(kinds.KINDS), 0.04)
# Moves of whole chains pay seldom but greatly, which their recent gains do not show.
LEAST_SHARES_IF_RUGGED = dict.fromkeys(range(kinds.KINDS), 0.1) | dict.fromkeys(kinds.OF_CHAINS, 0.4)
# A late order gains when it overtakes other work, which few kinds of move do.
LEAST_SHARES_IF_LATE = LEAST_SHARES | {kinds.RELOCATE: 0.4, kinds.REINSERT_RIVALS: 0.7, kinds.REINSERT_CHAIN: 0.2}
# Under a count, most useful moves gain nothing at once.
LEAST_SHARES_FOR_A_COUNT = {
    kinds.RELOCATE: 1,
    kinds.SWAP: 1,
    kinds.RETIME: 0.5,
    kinds.EXCHANGE_RUNS: 1,
    kinds.REINSERT_RIVALS: 2,
    **dict.fromkeys(kinds.IN_POOLS, 1),
} | dict.fromkeys(kinds.OF_CHAINS, 0.02)

# Where to make a move

# A late order may be in its old place, where no other rule looks. A hot order is disturbed anyway, and needs less.
TARDY_ORDER_CHANCE, HOT_ORDER_CHANCE = 30, 5
# What stands in a disturbed activity's way is often undisturbed itself.
NEIGHBOUR_CHANCE = 25
# Among many resources a blind draw would seldom hit the old one, which saves a change, or the present one.
FAMILIAR_RESOURCE_CHANCE, OLD_RESOURCE_CHANCE = 25, 70
# Times near the old start or the present one are likeliest to pay; the rest of the rolls look far away.
AT_OLD_START, AT_PRESENT_START, BETWEEN_THE_STARTS, NEARBY = accumulate((30, 20, 10, 30))
NEARBY_DOUBLINGS, FAR_DOUBLINGS = 2, 6
# Work of a late order mostly aims sooner than planned, by up to this many times the lateness, as others take a part.
IGNORE_LATENESS_CHANCE, LATENESS_REACH = 30, 2

# Late orders, under `delivery`

# Moving work that only waits for its own order gains nothing, so most draws go back to where the order queues.
CRITICAL_CHANCE, LONGEST_CRITICAL_PATH = 70, 40
# It may be the work ahead in the queue that should yield; and that may be queuing somewhere else itself.
BLOCKER_CHANCE, FURTHER_QUEUE_CHANCE = 40, 60
# One move at the source of a delay can bring home all the work that it has pushed.
SOURCE_OF_DELAY_CHANCE = 40
# In some moves, work of a late order slides on past its old start. In all of them, it would disturb too much.
EAGER_CHANCE = 25
# Overtaking displaces more work than going home does, so more rivals come out together.
MOST_RIVALS_IF_EXPEDITING = 8
# Parts of what an expedited order stands to gain: paid for missing the aim, and risked while it is put back.
EXPEDITE_DISTANCE_PRICE, EXPEDITE_TRUST = 0.5, 0.3

# Small neighbourhoods

# Trading turns with a neighbour in the line disturbs the least.
RELOCATE_BY_ONE_CHANCE = 40
# What runs just after the drawn time is as good a partner as what runs at it.
SWAP_WITH_NEXT_CHANCE = 40
# Retiming mostly heads for the old start. A random step is more often earlier, since disturbed work is mostly late.
RANDOM_RETIME_CHANCE, RETIME_LATER_CHANCE, RETIME_DOUBLINGS = 10, 30, 1
# Going the whole way often drags too much along.
PART_WAY_CHANCE, PART_WAY_HALVINGS = 40, 3
# Runs need not end together exactly, but the more they overlap, the more there is to settle.
EXCHANGE_TOLERANCE_HALVINGS = 3
# A longer pair of runs costs more to move than it is likely to gain.
LONGEST_RUN = 40
# A run either waits for its new line, or keeps its time and pulls what is before it.
RUN_WAITS_CHANCE = 60

# Moves in pools

# Work that always waited for what is running could never get ahead of it.
WAITS_IN_POOLS_CHANCE, LEAD_DOUBLINGS = 60, 1
# Room opens when a hold ends, and work that starts with another displaces it. The rest of the rolls end before it.
JUMP_BEHIND, JUMP_BESIDE = accumulate((40, 40))

# Large neighbourhoods

# The more that comes out, the less likely it is that greedy insertion puts it back any better.
MOST_RIVALS, MOST_RIVAL_CHAINS, LONGEST_CHAIN = 4, 5, 128
# A rival is mostly what runs at that time, and sometimes the next in its line, which may be in the way as well.
NEXT_RIVAL_CHANCE = 20
# Rival chains are mostly those of the first chain, and otherwise those that its rivals will meet in turn.
DIRECT_RIVAL_CHANCE = 70
# From two links to a whole order.
SHORTEST_CHAIN, CHAIN_UNIT, CHAIN_DOUBLINGS = 2, 4, 5
# A delay runs on to successors, so the rest of the rolls take only those.
ONLY_PREDECESSORS, BOTH_DIRECTIONS = accumulate((25, 25))
# A chain that cannot have its old start more often finds room later than earlier.
OFFSET_LATER_CHANCE, OFFSET_DOUBLINGS = 60, 4
# A shifted chain looks a little beyond its present distance from the old start.
REACH_DOUBLINGS = 3
# Rival chains mostly aim at their old start, and otherwise at gaps before it, which a right shift would never see.
RIVAL_ON_TIME_CHANCE, RIVAL_EARLY_DOUBLINGS = 70, 2
# Loyalty to the old resource is drawn afresh, since no one value suits every chain.
LOYALTY_DOUBLINGS = 2
# A right shift under tight lags can run for long, and this is one move of many.
STEPS_PER_RIGHT_SHIFT = 20_000

# Insertion

# One insertion must stay cheap on a plant with many resources or long lines.
MOST_RESOURCES_TRIED, MOST_GAPS_TRIED = 24, 200
# In a gap that is too small, who gives way: what follows, what precedes, or both. The rest of the rolls keep the aim.
PUSH_LATER, PULL_EARLIER, PUSH_AND_PULL = accumulate((40, 10, 10))
# What precedes and is late itself is as early as it can be, and will hardly yield.
HELD_UP_WAITS_CHANCE = 90
# The price of an overlap ranges from squeezing in anywhere to taking free gaps only, in prices of a unit of shift.
LEAST_OVERLAP_PRICE, OVERLAP_PRICE_STEP, OVERLAP_UNIT, OVERLAP_DOUBLINGS = 0.5, 0.125, 12, 5
# The price of missing the aim stays low, since the energy already charges for the shift.
DISTANCE_PRICE_STEP, DISTANCE_UNIT, DISTANCE_DOUBLINGS = 1.0 / 64, 16, 3
# In the activity's own durations: a free place is looked for a little before the aim, and not very far after it.
FREE_PLACE_DOUBLINGS, FREE_PLACE_REACH = 2, 30

# Inserting a chain

# Every link is looked at for every offset, so few resources are.
MOST_RESOURCES_PER_LINK = 4
# The present shape is known to keep its lags; one time in this many the old one is tried, which ranks better.
OLD_SHAPE_ONE_IN = 3
# An offset is cheap beside a settling. Half as many again are then drawn around the best.
LEAST_OFFSETS, OFFSETS_UNIT, OFFSETS_DOUBLINGS = 4, 8, 3
# A misfit pushes an unknown number of other activities, so its price, in prices of a unit of shift, ranges widely.
LEAST_MISFIT_PRICE, MISFIT_UNIT, MISFIT_DOUBLINGS = 2, 8, 6
# Missing a gap that is large enough counts up to this many times less than a gap that is too small.
MOST_SLACK_DISCOUNT = 4

# Settling

# Late work is already as early as it can be. Pulling at it looks like a gain, runs through the whole plan, and is
# then all pushed back; so give up early.
MOST_LATE_PULLED, MOST_PULLED_IN_VAIN = 8, 3
# An activity that is pushed again and again is on a cycle that no times can satisfy.
MOST_PUSHES = 6
# In mean durations: late work in a pool slides back only so far, or every push would scan all the way to its old start.
SLIDE_REACH = 3
# The part of the possible gain that a move may count on. A pool wakes much work that then cannot slide.
TRUST_IN_POOLS = 0.2
# Early work in a pool tries its old start, and then to close up to what is in its way.
SLIDES_TRIED = 2
# One move may not hold up the search, or the cut-off.
MOST_SETTLING_STEPS = 20_000

# Negotiation


class Manner(NamedTuple):
    pressure: float
    """The first price of an overlap, in prices of as much shift."""
    rent_rise: float
    rent_spread: float


# A long chain has to choose among whole queues, and a short one among single gaps.
LONG_CHAIN = 3
FOR_LONG_CHAINS = Manner(pressure=2.2, rent_rise=0.55, rent_spread=0.12)
FOR_SHORT_CHAINS = Manner(pressure=0.6, rent_rise=0.22, rent_spread=0)
# Finer cells tell more gaps apart, and make every route dearer. The most cells take 16 MB.
CELLS_PER_DURATION, DURATIONS_BEYOND_THE_END, MOST_CELLS = 11, 24, 400_000
# For each activity: with fewer steps left than this, no round would come to an agreement.
LEAST_STEPS_TO_NEGOTIATE = 150
# For each disturbed activity. Beyond the most, more rounds pay better than longer ones.
STEPS_TO_NEGOTIATE, MOST_STEPS_TO_NEGOTIATE, NEGOTIATION_GROWTH = 3500, 8000, 2.5
# Annealing the result gets this part of a round's steps on top, and so a share of the time that is left.
POLISH, SHARE_FOR_BARGAINING = 0.4, 0.74
# More heat would undo what was agreed.
HEAT_OF_POLISH, COLD_OF_POLISH = 0.5, 0.03
# A round goes on a little if no draft has landed. Its stages are many, since the pressure must follow closely.
OVERTIME, DRAFT_STAGES = 1.15, 100
# The allowed overlap falls from this part of the first one to none, ever more slowly.
FIRST_OVERLAP, NO_OVERLAP_FROM = 0.75, 0.87
# Pressure that changes fast makes the overlap swing. The padding, in cells, calms it when little is left.
PRESSURE_GAIN, MOST_PRESSURE_FALL, MOST_PRESSURE_RISE, OVERLAP_PADDING = 0.2, 0.03, 0.08, 2
# Tolls are whole numbers, so the least fine is large. A cell's rent falls by a part of its fine for each idle machine.
FIRST_FINE, RENT_FALL, MOST_IDLE, RENT_MEMORY = 4096, 0.09, 3, 0.9
# Fines grow where a conflict lasts, until one side gives way.
FINE_GROWTH, FINE_DECAY, LAG_FINE_GROWTH = 0.08, 0.02, 0.3
# With little overlap left, a sweep is mostly wasted. So the displaced chain replies at once, and the spot gets dearer.
REPLY_SCALE, MOST_REPLIES, DISPUTE_RENT, DISPUTE_FINE = 0.9, 10, 0.08, 0.05
# The percentage of the chains without a conflict that look for a cheaper route; it falls with the overlap.
MOST_PEACEFUL, LEAST_PEACEFUL, PEACEFUL_SCALE = 30, 12, 400
# A route looks half a mean duration away, doubled, and breaks a lag by up to this percentage of one. Cells cost time.
ROUTE_DOUBLINGS, LAG_GIVE, WIDEST_ROUTE = 5, 38, 2048
# In mean durations, under `delivery`: a hot order that is routed to end just in time is late at the next mishap.
HOT_MARGIN = 3
# A landing costs a sweep or more, so it waits until this little overlap is allowed, and so few cells are left.
LANDING_FROM, MOST_LANDED, LANDING_PUSHES = 0.1, 24, 20
# Work is counted in cells scanned, and weighed so that a step takes about as long as the annealer's.
WORK_PER_STEP, WORK_PER_START, WORK_PER_LINK, WORK_PER_OPTION = 60, 4, 60, 12
WORK_PER_TOLL, WORK_PER_LOOK, WORK_PER_LAG, LOOKS_PER_STEP = 3, 15, 4, 12

# Rerouting

# A try is dear, so it goes to the costliest of several chains, and looks further than negotiation does.
STEPS_TO_REROUTE, MOST_DRAWS_FOR_A_CHAIN, REROUTING_DOUBLINGS = 1500, 12, 6
# The price of an overlap ranges from pushing in anywhere to taking free gaps only.
REROUTING_PRESSURE, PRESSURE_DOUBLINGS = 5, 5
# One or two displaced chains may leave in turn, which is how one order is sacrificed for another.
MOST_REROUTING_REPLIES = 2
# A whole chain costs many times one activity, so it takes more heat. The nearer the tail is to 1, the larger a rise.
HEAT_OF_REROUTING, COOLING_OF_REROUTING, RISE_TAIL = 30, 0.05, 1.1
# Places that failed become cheap again, since the board changes around them.
TRIES_PER_REVISION, RENT_KEPT = 30, 0.7
