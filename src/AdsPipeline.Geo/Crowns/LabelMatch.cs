using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace AdsPipeline.Geo.Crowns;

/// <summary>Crowns against labelled trees. A crown is right if its centre lies in a label, one to a label.</summary>
/// <param name="Dead">Red and grey crowns.</param>
/// <param name="DeadOffTrees">Those of them whose centre lies in no label.</param>
internal readonly record struct LabelScore(int Labels, int Crowns, int Matched, int Dead, int DeadOffTrees)
{
    public double? Recall => Share(Matched, Labels);

    public double? Precision => Share(Matched, Crowns);

    public double? DeadOffShare => Share(DeadOffTrees, Dead);

    /// <summary>The harmonic mean of recall and precision.</summary>
    public double F1 => Share(2 * Matched, Labels + Crowns) ?? 0;

    public static LabelScore operator +(LabelScore left, LabelScore right) => new(
        left.Labels + right.Labels,
        left.Crowns + right.Crowns,
        left.Matched + right.Matched,
        left.Dead + right.Dead,
        left.DeadOffTrees + right.DeadOffTrees);

    private static double? Share(int part, int whole) => whole > 0 ? (double)part / whole : null;
}

/// <summary>Scores crowns against one image's labels, which are in its pixels.</summary>
internal sealed class LabelMatch
{
    private readonly IReadOnlyList<Geometry> labels;
    private readonly STRtree<int> index = new();

    public LabelMatch(IReadOnlyList<Geometry> labels)
    {
        this.labels = labels;
        for (var label = 0; label < labels.Count; label++)
        {
            index.Insert(labels[label].EnvelopeInternal, label);
        }

        index.Build();
    }

    public LabelScore Score(IReadOnlyCollection<Crown> crowns)
    {
        var choices = crowns.Select(crown => LabelsAt(crown.Centre)).ToArray();
        var dead = crowns.Zip(choices).Where(pair => pair.First.Class != CrownClass.Green).ToList();
        return new LabelScore(labels.Count, crowns.Count, MostPairs(choices), dead.Count, dead.Count(pair => pair.Second.Length == 0));
    }

    /// <summary>The places in the list of the labels that hold a point.</summary>
    public int[] LabelsAt(Coordinate centre)
    {
        var point = Wkb.Factory.CreatePoint(centre);
        return [.. index.Query(point.EnvelopeInternal).Where(label => labels[label].Intersects(point))];
    }

    /// <summary>Labels overlap, so a crown may have to give one up for another: augmenting paths, breadth first.</summary>
    private static int MostPairs(int[][] choices)
    {
        var crownOf = new Dictionary<int, int>();
        var labelOf = new Dictionary<int, int>();
        for (var start = 0; start < choices.Length; start++)
        {
            var reachedFrom = new Dictionary<int, int>();
            var label = FreeLabel(start, choices, crownOf, reachedFrom);
            while (label is { } taken)
            {
                var crown = reachedFrom[taken];
                label = labelOf.TryGetValue(crown, out var givenUp) ? givenUp : null;
                crownOf[taken] = crown;
                labelOf[crown] = taken;
            }
        }

        return crownOf.Count;
    }

    private static int? FreeLabel(int start, int[][] choices, Dictionary<int, int> crownOf, Dictionary<int, int> reachedFrom)
    {
        var waiting = new Queue<int>([start]);
        while (waiting.TryDequeue(out var crown))
        {
            foreach (var label in choices[crown])
            {
                if (!reachedFrom.TryAdd(label, crown))
                {
                    continue;
                }

                if (!crownOf.TryGetValue(label, out var owner))
                {
                    return label;
                }

                waiting.Enqueue(owner);
            }
        }

        return null;
    }
}
