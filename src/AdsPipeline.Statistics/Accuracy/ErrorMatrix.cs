namespace AdsPipeline.Statistics.Accuracy;

/// <summary>Sites by aerial class (rows) and field class (columns). A class is named by its place in <see cref="Classes"/>.</summary>
public sealed class ErrorMatrix
{
    private readonly int[,] sites;

    internal ErrorMatrix(IReadOnlyList<CountPair> pairs, IReadOnlyList<CountClass> classes)
    {
        Classes = classes;
        sites = new int[classes.Count, classes.Count];
        foreach (var pair in pairs)
        {
            sites[CountClass.IndexOf(classes, pair.AerialTrees), CountClass.IndexOf(classes, pair.FieldTrees)]++;
        }

        Agreement = (double)Places.Sum(place => sites[place, place]) / pairs.Count;
    }

    public IReadOnlyList<CountClass> Classes { get; }

    /// <summary>The share of sites on the diagonal.</summary>
    public double Agreement { get; }

    private IEnumerable<int> Places => Enumerable.Range(0, Classes.Count);

    public int this[int aerialClass, int fieldClass] => sites[aerialClass, fieldClass];

    public int AerialTotal(int aerialClass) => Places.Sum(fieldClass => sites[aerialClass, fieldClass]);

    public int FieldTotal(int fieldClass) => Places.Sum(aerialClass => sites[aerialClass, fieldClass]);

    /// <summary>The share of the sites put in a class from the air that belong in another. Null when there are none.</summary>
    public double? Commission(int aerialClass) => ShareOffDiagonal(aerialClass, AerialTotal(aerialClass));

    /// <summary>
    /// The share of the sites that belong in a class but were put in another from the air. Null when there are none, and for
    /// the class of no trees in a survey that records only sites with trees.
    /// </summary>
    public double? Omission(int fieldClass) =>
        Classes[fieldClass].Most == 0 && AerialTotal(fieldClass) == 0 ? null : ShareOffDiagonal(fieldClass, FieldTotal(fieldClass));

    private double? ShareOffDiagonal(int place, int total) => total == 0 ? null : (double)(total - sites[place, place]) / total;
}
