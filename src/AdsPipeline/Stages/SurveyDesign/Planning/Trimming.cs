using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Coverage;
using AdsPipeline.Model.Plans;
using AdsPipeline.Statistics.Sampling.Surveys;

namespace AdsPipeline.Stages.SurveyDesign.Planning;

/// <summary>What lines can be trimmed by: the forest's ends on each transect of the frame, and the damage seen beyond them.</summary>
internal sealed record TrimEvidence(IReadOnlyList<TransectEnds> Ends, IReadOnlyList<DamageBeyondEnds> Beyond);

/// <summary>
/// Ends each line a margin beyond its forest and its recent damage. Damage is not clipped to forest, so the margin is the
/// narrowest with which past years, each trimmed from the years before it, would have lost next to nothing.
/// </summary>
internal sealed class Trimming
{
    /// <summary>Half of the 1% that may be lost, because the margin is chosen on the years that judge it.</summary>
    public const double MostMissed = 0.005;

    private const int YearsRemembered = 10;
    private const double UntestedMarginKm = 2;

    private static readonly double[] MarginsKm = [1, 2, 4, 8, 16, 32];

    private readonly PlanningData data;
    private readonly TrimEvidence evidence;
    private readonly int year;
    private readonly List<YearSeries> judged;

    /// <param name="data">With only the years before <paramref name="year"/>, the one to be flown.</param>
    public Trimming(PlanningData data, TrimEvidence evidence, int year)
    {
        this.data = data;
        this.evidence = evidence;
        this.year = year;
        judged = [.. data.Censuses.Where(past => past.OfAllAgents().Any(value => value > 0)).TakeLast(Backtest.YearsJudged)];
    }

    /// <summary>Null if even the widest margin would have missed too much of all damage, or of one of these agents'.</summary>
    public LineTrim? Choose(IReadOnlyList<string> plannedFor)
    {
        var overhangs = judged.ConvertAll(past => Overhangs(past.Year)).SelectMany(rows => rows).ToList();
        foreach (var margin in judged.Count == 0 ? [UntestedMarginKm] : MarginsKm)
        {
            var missed = MissedShares([.. overhangs.Where(row => row.Km > margin + 1e-9).Select(row => row.Damage)]);
            if (plannedFor.Append(Agent.All.Name).All(agent => missed.GetValueOrDefault(agent) <= MostMissed))
            {
                return Trimmed(margin, missed);
            }
        }

        return null;
    }

    private LineTrim Trimmed(double margin, Dictionary<string, double> missed)
    {
        var lengths = Array.ConvertAll(data.Frame.Axes()!, axis => axis.Whole.ToKm);
        Stretch[] stretches =
        [
            .. Known(year).Zip(lengths, (known, length) =>
                new Stretch(Math.Max(0, known.FromKm - margin), Math.Min(length, known.ToKm + margin))),
        ];
        var keptShare = stretches.Sum(stretch => stretch.ToKm - stretch.FromKm) / lengths.Sum();
        return new LineTrim(stretches, margin, keptShare, judged.Count, missed);
    }

    /// <summary>The part of each line that was known, before a year's flight, to have forest or damage.</summary>
    private Stretch[] Known(int before)
    {
        Stretch[] known = [.. evidence.Ends.Select(ends => new Stretch(ends.FromKm, ends.ToKm))];
        var surveys = data.Censuses.Where(past => past.Year < before).Select(past => past.Year).TakeLast(YearsRemembered).ToList();
        var since = surveys.Count < YearsRemembered ? int.MinValue : surveys[0];
        foreach (var row in evidence.Beyond.Where(row => row.Year >= since && row.Year < before))
        {
            var rank = data.Frame.RankOf(row.TransectId);
            known[rank] = new Stretch(Math.Min(known[rank].FromKm, row.FromKm), Math.Max(known[rank].ToKm, row.ToKm));
        }

        return known;
    }

    /// <summary>A year's outer damage, with how far it reached beyond what was known before.</summary>
    private List<(DamageBeyondEnds Damage, double Km)> Overhangs(int past)
    {
        var known = Known(past);
        return [.. evidence.Beyond.Where(row => row.Year == past).Select(row =>
        {
            var line = known[data.Frame.RankOf(row.TransectId)];
            return (row, Math.Max(line.FromKm - row.FromKm, row.ToKm - line.ToKm));
        })];
    }

    /// <summary>Outer damage has no severity, so where the affected area is measured its whole footprint counts as lost.</summary>
    private Dictionary<string, double> MissedShares(List<DamageBeyondEnds> missed)
    {
        var shares = new Dictionary<string, double>();
        foreach (var agent in data.Agents)
        {
            var total = judged.Sum(past => past.Of(agent).Where(double.IsFinite).Sum());
            var lost = missed
                .Where(row => row.Agent == agent)
                .Sum(row => data.Measure == DamageMeasure.Trees ? row.Trees : row.FootprintHa);
            if (total > 0)
            {
                shares[agent] = Math.Min(1, lost / total);
            }
        }

        return shares;
    }
}
