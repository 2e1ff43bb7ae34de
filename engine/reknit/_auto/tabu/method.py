"""Rounds of tabu search, for a shop: a plant in which the sequences alone settle the earliest times."""

from reknit._auto import tuning
from reknit._auto.features import Feature
from reknit._auto.method import Method
from reknit._auto.scoring import by_makespan, score_of
from reknit._auto.tabu.sequences import Sequences
from reknit._auto.tabu.tabu_search import TabuSearch
from reknit._board.budget import Budget
from reknit._board.loading import board_of, disturbed_components
from reknit._support.arrays import Ints, copied
from reknit._support.rng import Rng


class Tabu(Method):
    """It goes on from round to round where it stopped."""

    name = "tabu-search"
    supports = Feature.ALTERNATIVES | Feature.SETUPS
    _search: TabuSearch | None = None
    _routes: Ints

    def share(self) -> float:
        is_wanted = by_makespan(self.run.options) and self.run.best.rank().parking == 0
        return tuning.SHARE_FOR_SHORTENING if is_wanted else 0

    def round(self, longest: float) -> None:
        run, search = self.run, self._search_on_the_best_routes()
        steps = int(tuning.TABU_STEPS_PER_STEP * min(longest, tuning.STEPS_OF_TABU))
        search.run(budget := Budget(steps, run.effort.deadline))
        run.effort.charge(budget.spent // tuning.TABU_STEPS_PER_STEP)
        if search.best_end < run.best.rank().end:
            board = board_of(run.best.score.board.problem, search.best_start, search.best_resource, self._routes)
            if not disturbed_components(board):
                run.best.restart_from(score_of(board, run.options))

    def _search_on_the_best_routes(self) -> TabuSearch:
        run, board = self.run, self.run.best.score.board
        if self._search is None or not board.takes(self._routes):
            self._routes = copied(board.routing.chosen)
            self._search = TabuSearch(Sequences(board), Rng(run.options.seed), int(run.cooling.ideal.end))
        return self._search
