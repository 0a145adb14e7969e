using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Surfaces;

namespace AdsPipeline.Stages.Patterns.HotSpotTrends;

/// <summary>One agent's test in one survey. Surveys may lie on different grids with the same cells.</summary>
/// <param name="Hot">In the order of their cells.</param>
internal sealed record TestedYear(int Year, Grid Grid, HotCell[] Hot, Lazy<CellMask> Tested);

/// <summary>Which hot spots are new, persistent or gone. A cell that one survey did not test is never called new or gone.</summary>
internal static class Persistence
{
    private enum Seen : byte
    {
        Untested,
        NotHot,
        Hot,
    }

    /// <param name="earlier">Latest first. It is read only as far back as any cell stays hot.</param>
    public static (HotSpotChange? Change, List<HotSpotHistory> History) Compare(
        string agent, TestedYear now, IEnumerable<TestedYear> earlier)
    {
        var (before, hectares) = (earlier.FirstOrDefault(), now.Grid.CellHectares);
        var back = before is null ? new Seen[now.Hot.Length] : Look(now, before);
        var streaks = Streaks(now, earlier);
        List<HotSpotHistory> history = [.. Spots(now, back, streaks).Select(spot =>
            new HotSpotHistory(
                now.Year, agent, StatusOf(spot.Best, HotSpotStatus.New), now.Year, spot.Id, spot.Cells * hectares, spot.Streak))];
        if (before is null)
        {
            return (null, history);
        }

        var forward = Look(before, now);
        history.AddRange(Spots(before, forward, null).Where(spot => spot.Best != Seen.Hot).Select(spot =>
            new HotSpotHistory(
                now.Year, agent, StatusOf(spot.Best, HotSpotStatus.Gone), before.Year, spot.Id, spot.Cells * hectares, null)));
        double Area(Seen[] cells, Seen state) => cells.AsSpan().Count(state) * hectares;
        return (
            new(now.Year, agent, before.Year, Area(back, Seen.NotHot), Area(back, Seen.Hot), Area(forward, Seen.NotHot),
                Area(back, Seen.Untested), Area(forward, Seen.Untested)),
            history);
    }

    private static HotSpotStatus StatusOf(Seen best, HotSpotStatus ifNotHot) =>
        best == Seen.Hot ? HotSpotStatus.Persistent : best == Seen.NotHot ? ifNotHot : HotSpotStatus.NotCompared;

    private static (int Id, int Cells, Seen Best, int Streak)[] Spots(TestedYear year, Seen[] seen, int[]? streaks)
    {
        var spots = new (int Id, int Cells, Seen Best, int Streak)[year.Hot.Length == 0 ? 0 : year.Hot.Max(hot => hot.HotspotId)];
        foreach (var (index, hot) in year.Hot.Index())
        {
            ref var spot = ref spots[hot.HotspotId - 1];
            spot = (hot.HotspotId, spot.Cells + 1, seen[index] > spot.Best ? seen[index] : spot.Best,
                Math.Max(spot.Streak, streaks?[index] ?? 0));
        }

        return spots;
    }

    private static int[] Streaks(TestedYear now, IEnumerable<TestedYear> earlier)
    {
        var streaks = new int[now.Hot.Length];
        Array.Fill(streaks, 1);
        foreach (var (index, year) in earlier.Index().TakeWhile(year => streaks.Contains(year.Index + 1)))
        {
            var seen = Look(now, year, hotOnly: true);
            for (var cell = 0; cell < seen.Length; cell++)
            {
                streaks[cell] += streaks[cell] == index + 1 && seen[cell] == Seen.Hot ? 1 : 0;
            }
        }

        return streaks;
    }

    /// <summary>What the other survey found in each of this one's hot cells. Both lists ascend on either grid, so one pass does.</summary>
    private static Seen[] Look(TestedYear from, TestedYear other, bool hotOnly = false)
    {
        var (seen, origin, next) = (new Seen[from.Hot.Length], other.Grid.Locate(from.Grid), 0);
        for (var index = 0; index < seen.Length; index++)
        {
            var (row, column) = Math.DivRem(from.Hot[index].Cell, from.Grid.Columns);
            if (!other.Grid.Contains(column + origin.Column, row + origin.Row))
            {
                continue;
            }

            var cell = other.Grid.All.IndexOf(column + origin.Column, row + origin.Row);
            while (next < other.Hot.Length && other.Hot[next].Cell < cell)
            {
                next++;
            }

            seen[index] = next < other.Hot.Length && other.Hot[next].Cell == cell ? Seen.Hot
                : hotOnly || other.Tested.Value.Contains(cell) ? Seen.NotHot
                : Seen.Untested;
        }

        return seen;
    }
}
