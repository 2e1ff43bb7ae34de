"""Every tuned number of `auto`, with what it trades off.

A `..._CHANCE` is a percentage. A random length is up to the mean duration, or to its `..._UNIT`, doubled up to
`..._DOUBLINGS` times, so that each order of magnitude gets tries. Percentages given to `accumulate` become the rising
cut points of one roll.

A number that a compiled module reads is declared in tuning.pxd. That makes it a C variable, which Python cannot see.
"""

from itertools import accumulate
from typing import NamedTuple

# First answers

# A search soon makes up for a poor start, so it gets most of the time.
SHARE_FOR_STARTS = 0.2
# A start that changes more activities than this counts as that much worse when the search picks one.
MOST_CHANGES_TO_MEND = 2000
# In mean durations after the damage: the work within this reach is laid out again, and then more while that pays.
FIRST_REACH, WINDOW_WIDENING = 4, 4
# No one stage of a start may use up the time that the others need.
SHARE_FOR_LIST_SCHEDULE, SHARE_FOR_PASSES, SHARE_FOR_HOT_ORDER, SHARE_FOR_BACKJUMPING = 0.5, 0.3, 0.3, 0.3
# A start is one candidate of several, so salvaging it gets a fraction of the usual effort.
SALVAGE_EFFORT = 0.05
# What leaving the old resource costs a list schedule, as a part of `change_cost`. With too little all is reassigned.
LOYALTY = 0.25
# The weights of slack and of priority. Which counts for more depends on how many orders are bound to be late.
PRIORITY_RULES = ((1, 0.3), (1, 0), (3, 3), (0.2, 0))
# Under tight lags going back need not end, so list scheduling is rationed.
RETURNS_PER_ACTIVITY = 4
LIST_BASE_STEPS, LIST_STEPS_PER_ACTIVITY, MOST_PASSES = 1000, 12, 200
# A list schedule that needs this much of its steps is fighting the lags, and tends to be bad.
STRUGGLING_SHARE = 0.5
# Keeping the sequences pushes the whole plan in one settling, which needs far more room than a move's.
KEEP_SEQUENCES_PUSHES, KEEP_SEQUENCES_STEPS_PER_ACTIVITY = 50, 30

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
SHARE_FOR_ANNEALING, SHARE_FOR_ANNEALING_IN_POOLS = 0.15, 0.3
SHARE_FOR_REROUTING, SHARE_FOR_REROUTING_IF_TIGHT = 0.15, 2
# Where tabu search or clause learning suits a first plan, it is far ahead. In a shop, the latter is only for proofs.
SHARE_FOR_SHORTENING, SHARE_FOR_PROOFS, SHARE_FOR_LEARNING = 30, 0.3, 2
# Their rounds are short, since they go on where they stopped. A step of tabu search takes far less time than others.
STEPS_TO_LEARN, STEPS_OF_TABU, TABU_STEPS_PER_STEP = 100_000, 200_000, 5
# Each round without a gain cuts a method's share, but never so far that it could not show that it pays again.
FAVOUR_KEPT, LEAST_FAVOUR = 0.6, 0.25

# Rounds of annealing. A heat is a temperature in units of what one disturbed activity costs.

# No one heat frees every board from its local optimum, so they alternate. A round ends where hardly any rise passes.
HEATS, COLD = (3, 2.5, 2.5, 12, 1.5, 30), 0.1
# Beyond so many new activities, a repair is mostly a first plan. A move then shifts much, so it takes little heat.
LEAST_NEW_WORK, SCALE_OF_PLANS = 50, 0.1
# A round's length follows the disruption, not the plant; the padding gives a tiny disruption a useful round.
STEPS_PER_DISTURBED_ACTIVITY, DISTURBED_PADDING = 800, 10
# Rounds grow fast while that pays, since the time may end at any moment. Otherwise it is their number that pays.
ROUND_GROWTH, RESTART_GROWTH = 4, 1.15

# Stopping

# Steps without a gain before giving up, where fresh tries agree. They grow faster than the damage, as the ways do.
LEAST_PATIENCE_STEPS, PATIENCE_STEPS, PATIENCE_EXPONENT = 100_000, 4000, 1.7
# However great the damage, few activities have few arrangements: the most steps, over the fourth power of their number.
PATIENCE_BY_SIZE = 0.1
# A round takes at most this part of the patience. Doubt lengthens it only so far, since it takes many tries to agree.
LONGEST_ROUND, MOST_DOUBT_IN_A_ROUND = 0.3, 4

# Reports from the floor. Lengths are in mean durations.

# A minute's drift, or this much, is only passed on, and every sequence stays. Among short activities it is no trifle.
DRIFT, MOST_DRIFT = 0.025, 0.1
# Beyond this, a report is a disruption like any other, and pushing work right is a poor start.
LARGEST_PUSH = 3
# Less time than this, left over by an early finish, is not worth moving anything for.
LEAST_FREED = 0.1
# Prices are no news, so a report weighs them again only where setting a search up takes next to no time.
MOST_ACTIVITIES_TO_REPRICE = 500
# Reports are many, so their search is rationed: by the damage, of which time set free counts many times over.
REPORT_BASE_STEPS, REPORT_STEPS_PER_DAMAGE, DAMAGE_OF_FREED = 30_000, 5000, 10
# More heat, at either end, scatters the plan further than so short a round can tidy.
HEAT_OF_REPORTS, COLD_OF_REPORTS = 3, 0.2
# Parts of the price of lateness. A floor that reports never keeps quite to the plan, so small gains seldom last there.
URGENCY_OF_REPORTS, URGENCY_IF_REPORTED = 0.2, 0.35
# For each unstarted activity: after so many steps, a search of such a floor goes on at the full price.
CALM_STEPS = 2000

# Projects under maximum lags

# Searching the whole gains much at first and then only toward a proof. Windows revise large decisions, and get more.
SHARE_FOR_LAYOUT, WHOLE_SHARE, STEPS_PER_WINDOW, STEPS_TO_OPEN_A_WINDOW = 0.4, 0.2, 35_000, 5000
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
CAP_SHARE, MAXIMUM_SHIFT_WEIGHT = 0.9, 0.1
# Shortening one late order may move much of the plan, which must stay cheap.
FAINT_TIE_WEIGHT = 0.1 * TIE_WEIGHT
# While ties are broken, no gain in `balanced` may pay for a loss in the objective.
OUTRANKING_WEIGHT = 1e6
# An early end for new work ranks last, so it only settles what nothing else does, until nothing else is left.
LAST_TIE_WEIGHT, NEW_ENDS_WEIGHT = 1e-4, 0.1
# In a first plan, setups take time from late orders. The end is aimed this many mean durations under the best.
SETUP_WEIGHT, END_MARGIN = 0.2, 0.5
# A temperature of nothing would turn annealing into descent.
LEAST_SCALE = 0.1

# Which move to make, and where

# The large moves take many times as long, so they get fewer rolls. The rest of the rolls reinsert in gaps.
RELOCATE, SWAP, RETIME, EXCHANGE_RUNS, REINSERT_RIVALS, REINSERT_CHAIN = accumulate((22, 21, 11, 21, 16, 6))
# A late order may be in its old place, where no other rule looks. A hot order is disturbed anyway, and needs less.
TARDY_ORDER_CHANCE, HOT_ORDER_CHANCE = 30, 5
# Work that passes a soft limit may be in its old place too. Half of all moves try to keep such limits.
BREACH_CHANCE, KEEP_LIMITS_CHANCE = 25, 50
# In a first plan, only a move on a critical path can gain at once.
CRITICAL_CHANCE = 50
# What stands in a disturbed activity's way is often undisturbed itself.
NEIGHBOUR_CHANCE = 25
# Among many resources a blind draw would seldom hit the old one, which saves a change, or the present one.
FAMILIAR_RESOURCE_CHANCE, OLD_RESOURCE_CHANCE = 25, 70
# Times near the old start or the present one are likeliest to pay; the rest of the rolls look far away.
AT_OLD_START, AT_PRESENT_START, BETWEEN_THE_STARTS, NEARBY = accumulate((30, 20, 10, 30))
NEARBY_DOUBLINGS, FAR_DOUBLINGS = 2, 6
# In a pool, inserted work mostly waits for what is running there.
WAITS_IN_POOLS_CHANCE, LEAD_DOUBLINGS = 60, 1
# Work of a late order mostly aims sooner than planned, by up to this many times the lateness, as others take a part.
IGNORE_LATENESS_CHANCE, LATENESS_REACH = 30, 2

# Small neighbourhoods

# Trading places with a neighbour in the line disturbs the least.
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

# Large neighbourhoods

# The more that comes out, the less likely it is that greedy insertion puts it back any better.
MOST_RIVALS, LONGEST_CHAIN = 6, 128
# A rival is mostly what runs at that time, and sometimes the next in its line, which may be in the way as well.
NEXT_RIVAL_CHANCE = 20
# From two links to a whole order.
SHORTEST_CHAIN, CHAIN_UNIT, CHAIN_DOUBLINGS = 2, 4, 5
# A delay runs on to successors, so the rest of the rolls take only those.
ONLY_PREDECESSORS, BOTH_DIRECTIONS = accumulate((25, 25))
# A chain that cannot have its old start more often finds room later than earlier.
OFFSET_LATER_CHANCE, OFFSET_DOUBLINGS = 60, 4
# Loyalty to the old resource is drawn afresh, since no one value suits every chain.
LOYALTY_DOUBLINGS = 2
# A right shift under tight lags can run for long, and this is one move of many.
STEPS_PER_RIGHT_SHIFT = 20_000

# Whole orders

# Among vessels, most moves of one activity end in a deadlock. But they are cheap, and in a repair much is nearly right.
REWEAVE_CHANCE, REWEAVE_IN_PLANS_CHANCE = 8, 40
# An order with a choice moves as a whole this often, and then mostly changes a route.
ROUTED_CHANCE, REROUTE_CHANCE, REWEAVE_ROUTES_CHANCE, WHOLE_ORDER_CHANCE, INNER_ROUTE_CHANCE = 15, 60, 30, 40, 30
DRAWS_FOR_A_CHOICE = 8
# Work on a dear resource or route may be in its old place, where no other rule looks.
DEAR_CHANCE = 10
# Only the order that ends last can shorten a plan at once.
LAST_ORDER_CHANCE = 30
# One order that is woven in at its best only goes back where it was. So others come out too: those in its old place,
# those that hold it up, or those nearby.
MOST_ORDERS, HOME_RIVAL_CHANCE, AHEAD_CHANCE, NEIGHBOUR_DOUBLINGS = 5, 60, 50, 3
# A few steps are woven in much sooner than all, and steps that no lag orders may trade places.
ALL_OF_AN_ORDER_CHANCE, PART_OF_AN_ORDER, SHUFFLED_STEPS_CHANCE = 80, 5, 30
# The best gap for an order may be far away. And its best places may be just those that the next order needs.
OFFSET_ORDER_CHANCE, EAGER_CHANCE = 30, 30
# For each activity that is woven in. The slack lets an order go back to places that are just as good.
STEPS_TO_WEAVE, WEAVING_DOUBLINGS, WEAVING_PADDING, WEAVING_SLACK = 50, 3, 3, 0.5
# One step may push from none to many others out of their old places.
REACH_DOUBLINGS, MOST_STEPS_TO_CLOSE_UP = 7, 50_000
# In mean durations: a first answer takes up the orders that lose no more than this, and then those that lose more.
LOSSES_OF_ORDERS, STEPS_TO_WEAVE_AT_FIRST = (0, 5, 25), 1000
# Beyond this share of work with vessels, list schedules and negotiation are of no use, since they are blind to them.
MOST_VESSELS_TO_IGNORE = 0.5
# Weaving a full blocking shop anew takes 1 s at 5,000 activities, and 10 s at 20,000.
MOST_ACTIVITIES_TO_WEAVE_IN_A_HURRY = 2000
# Annealing alone changes routes and knows vessels. This is added to its share if all the work has them.
SHARE_FOR_WHOLE_ORDERS = 30
# In a first plan with vessels each move is long, and changes much. So it needs this many times more steps, and heat.
LENGTH_AMONG_VESSELS, HEAT_AMONG_VESSELS = 5, 10
# Two orders on a bottleneck seldom trade places late in a round, so rounds grow slowly and leave time to begin afresh.
GROWTH_AMONG_VESSELS = 1.7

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
# Nor may it push more work than this out of its old place. In a full plant, a push can run to the end of the plan.
MOST_SPREAD = 60

# Negotiation


class Manner(NamedTuple):
    pressure: float
    """The first price of an overlap, in prices of as much shift."""
    rent_rise: float
    rent_spread: float
    dispute_rise: float
    cells: int
    """For each mean duration. Finer cells tell more gaps apart, and make every route dearer."""
    length: float
    """Of a round, relative to the others."""


# A long chain has to choose among whole queues, and a short one among single gaps. Routes through pools take longer.
LONG_CHAIN = 3
FOR_LONG_CHAINS = Manner(pressure=2.8, rent_rise=0.55, rent_spread=0.12, dispute_rise=0.14, cells=10, length=1.3)
FOR_SHORT_CHAINS = Manner(pressure=0.6, rent_rise=0.22, rent_spread=0, dispute_rise=0.06, cells=16, length=1)
FOR_POOLS = Manner(pressure=10, rent_rise=0.15, rent_spread=0.08, dispute_rise=0.12, cells=12, length=2)
# In activities: the margin around the trouble that takes part, and the most that do. Setting up looks at all of them.
LEAST_WINDOW_MARGIN, WINDOW_MARGIN_PER_RESOURCE, MOST_NEGOTIATED, ACTIVITIES_PER_STEP = 180, 10, 10_000, 4
# A first plan has no shift to price an overlap by.
PRESSURE_OF_PLANS = 0.05
# The grid reaches so many mean durations beyond the work. The most cells take 20 MB.
DURATIONS_BEYOND_THE_END, MOST_CELLS = 24, 400_000
# Laying out a grid takes time too, so a short search gets coarser cells.
LEAST_CELLS, CELLS_PER_STEP = 20_000, 0.4
# For each disturbed activity: with fewer steps left than this, no round would come to an agreement.
LEAST_STEPS_TO_NEGOTIATE = 100
# For each disturbed activity. Beyond the most, more rounds pay better than longer ones.
STEPS_TO_NEGOTIATE, MOST_STEPS_TO_NEGOTIATE, NEGOTIATION_GROWTH = 3500, 8000, 2.5
# A poor start overstates the disruption, so the first round leaves time for others, unless that makes it too short.
SHARE_FOR_FIRST_ROUND, LEAST_FIRST_ROUND = 0.06, 800_000
# Annealing the result gets this part of a round's steps on top. More heat would undo what was agreed.
POLISH, SHARE_BEFORE_POLISH, HEAT_OF_POLISH, COLD_OF_POLISH = 0.5, 0.78, 0.6, 0.03
# A round goes on a little if no draft has landed. Keep OVERTIME * SHARE_BEFORE_POLISH under 1, to leave time to land.
OVERTIME = 1.15
# Its stages are many, since the pressure must follow closely.
DRAFT_STAGES = 100
# The allowed overlap falls from this part of the first one to none, ever more slowly.
FIRST_OVERLAP, NO_OVERLAP_FROM = 0.7, 0.87
# Pressure that changes fast makes the overlap swing. The padding, in cells, calms it when little is left.
PRESSURE_GAIN, MOST_PRESSURE_FALL, MOST_PRESSURE_RISE, OVERLAP_PADDING = 0.2, 0.03, 0.08, 2
# With fewer sweeps in a round than the usual ones, each changes the pressure by up to this many times as much.
USUAL_SWEEPS, MOST_HASTE = 100, 8
# A round is given up if so many times its first pressure leaves this part of the overlap. That cuts its share too.
STUCK_PRESSURE, STUCK_OVERLAP, STUCK_SHARE = 30, 0.7, 0.1
# Tolls are whole numbers, so the least fine is large. A cell's rent falls by a part of its fine for each idle machine.
FIRST_FINE, RENT_FALL, MOST_IDLE, RENT_MEMORY = 4096, 0.15, 3, 0.9
# Fines grow where a conflict lasts, until one side gives way.
FINE_GROWTH, FINE_DECAY, LAG_FINE_GROWTH = 0.08, 0.02, 0.3
# With little overlap left, a sweep is mostly wasted. So the displaced chain replies at once, and the spot gets dearer.
REPLY_SCALE, MOST_REPLIES, DISPUTE_FINE = 1.8, 6, 0.45
# The percentage of the chains without a conflict that look for a cheaper route; it falls with the overlap.
MOST_PEACEFUL, LEAST_PEACEFUL, PEACEFUL_SCALE = 15, 8, 400
# A route looks half a mean duration away, doubled, and breaks a lag by up to this percentage of one. Cells cost time.
ROUTE_DOUBLINGS, LAG_GIVE, WIDEST_ROUTE, MOST_CREWS = 4, 38, 2048, 3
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
# One or two displaced chains may leave too, which is how one order is sacrificed for another.
MOST_REROUTING_REPLIES = 2
# A whole chain costs many times one activity, so it takes more heat. The nearer the tail is to 1, the larger a rise.
HEAT_OF_REROUTING, COOLING_OF_REROUTING, RISE_TAIL = 30, 0.05, 1.1
# Places that failed become cheap again, since the board changes around them.
TRIES_PER_REVISION, RENT_KEPT = 30, 0.7
