using System.Runtime.InteropServices;
using AdsPipeline.Engine.Units;

namespace AdsPipeline.Model.Surveys;

/// <summary>A file of observations in the result of one source.</summary>
internal sealed record ObservationPart(string File, string Hash);

/// <summary>
/// Stores a year's features as the numbers of their rows in the sources' work files, so that their shapes are not
/// stored again.
/// </summary>
internal static class FeatureIndex
{
    private const string PartsValue = "parts";
    private const string IndexFile = "features.index";
    private const string HashFile = SurveyYear.ContentFolder + "features.hash";

    /// <param name="rows">All of the rows of <paramref name="parts"/>, in order.</param>
    public static void Save(
        UnitContext unit, List<DamageFeature> features, List<ObservationPart> parts, IEnumerable<DamageObservation> rows)
    {
        var numbers = new Dictionary<DamageObservation, int>(features.Count, ReferenceEqualityComparer.Instance);
        foreach (var row in rows)
        {
            numbers.Add(row, numbers.Count);
        }

        // Each feature is the count of its rows, and then their numbers.
        var index = new List<int>(2 * features.Count);
        foreach (var feature in features)
        {
            index.Add(feature.Observations.Count);
            index.AddRange(feature.Observations.Select(row => numbers[row]));
        }

        File.WriteAllBytes(unit.File(IndexFile), MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(index)));
        File.WriteAllBytes(unit.File(HashFile), ObservationFile.Hash(Content(features)));
        unit.Set(PartsValue, parts);
    }

    public static List<DamageFeature> Load(UnitResult year, IReadOnlyList<UnitResult> sources)
    {
        // Only `status` meets results that do not belong together, or that an earlier release wrote.
        var path = year.File(IndexFile) ?? throw new NotComputedException(year.Label);
        string PathOf(ObservationPart part) =>
            sources.FirstOrDefault(source => source.Manifest.Files.GetValueOrDefault(part.File)?.Hash == part.Hash)
                ?.File(part.File)
            ?? throw new NotComputedException(year.Label);

        var parts = new List<StoredObservations>();
        try
        {
            parts.AddRange(year.Get<List<ObservationPart>>(PartsValue).Select(part => new StoredObservations(PathOf(part))));
            return Features(MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(path).AsSpan()), parts);
        }
        finally
        {
            parts.ForEach(part => part.Dispose());
        }
    }

    private static List<DamageFeature> Features(ReadOnlySpan<int> index, List<StoredObservations> parts)
    {
        var features = new List<DamageFeature>(parts.Sum(part => part.Count));
        for (var next = 0; next < index.Length;)
        {
            var observations = new DamageObservation[index[next++]];
            for (var i = 0; i < observations.Length; i++)
            {
                observations[i] = Row(index[next++], parts);
            }

            features.Add(new(observations));
        }

        return features;
    }

    /// <param name="number">Counted through all of the parts.</param>
    private static DamageObservation Row(int number, List<StoredObservations> parts)
    {
        var part = 0;
        while (number >= parts[part].Count)
        {
            number -= parts[part++].Count;
        }

        return parts[part].Read(number, withOrigin: false);
    }

    /// <summary>
    /// Leaves out file names and identifiers, so that a year which is the same in a new edition has the same hash.
    /// Only a feature's first row has its shape.
    /// </summary>
    private static IEnumerable<DamageObservation> Content(List<DamageFeature> features)
    {
        foreach (var rows in features.Select(feature => feature.Observations))
        {
            for (var i = 0; i < rows.Count; i++)
            {
                yield return rows[i] with { Source = "", FeatureId = "", GeomWkb = i == 0 ? rows[i].GeomWkb : [] };
            }
        }
    }
}
