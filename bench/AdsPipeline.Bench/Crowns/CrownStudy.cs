using System.CommandLine;
using AdsPipeline.Geo.Crowns;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AdsPipeline.Bench.Crowns;

/// <summary>
/// Scores the detector on each labelled tile with that tile left out of the fit. What is fitted is
/// the weights of live crowns, their cut, and the doubts on grey crowns and on reddish soil.
/// </summary>
internal sealed class CrownStudy : IStudy
{
    private const double TeakettlePrecision = 0.75, YellowstonePrecision = 0.70, DeadOffTrees = 0.30, Spare = 0.02;
    private const double EvidencePerLogOdds = 0.1;
    private const double Ridge = 0.01;

    private static readonly double[] Cuts = Generate.LinearRange(-3, 0.05, -1.5);
    private static readonly double[] GreyDoubts = [0, 0.05, 0.1, 0.15, 0.2, 0.25];

    // More than 0.3 loses the plainest red trees that can be painted on reddish soil.
    private static readonly double[] SoilDoubts = [0.2, 0.25, 0.3];
    private static readonly int[] Coarsenings = [2, 3, 4, 6];
    private static readonly CrownThresholds Defaults = new();

    public Command Build()
    {
        var folder = new Argument<string>("DIR") { Description = "Holds the NEON tiles and their Pascal VOC files." };
        var command = new Command("crowns", "Score the crown detector on labelled tiles, leaving each out of the fit.") { folder };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folder), Console.Out));
        return command;
    }

    private static void Run(string folder, TextWriter output)
    {
        List<StudyTile> tiles =
        [
            .. Directory.GetFiles(folder, "TEAK_*.xml").Order().Select(path => new StudyTile(Path.ChangeExtension(path, ".tif"))),
            new(Directory.GetFiles(folder, "*YELL*.png").Single()),
        ];
        using var soaproot = new StudyTile(Path.Combine(folder, "SOAP_061.png"));
        void Print(string name, LabelScore score) => output.WriteLine(
            $"| {name} | {score.Labels} | {score.Crowns} | {score.Recall:F3} | {score.Precision:F3} "
            + $"| {score.DeadOffTrees} of {score.Dead} |");

        output.WriteLine("| Tile | Trees | Crowns | Recall | Precision | Dead crowns on no tree |\n|---|---|---|---|---|---|");
        LabelScore teakettle = default;
        var leftOut = tiles.ToDictionary(tile => tile, tile => Fit(tiles.FindAll(other => other != tile), [soaproot]));
        foreach (var tile in tiles)
        {
            var score = tile.Score(tile.Crowns(leftOut[tile]));
            teakettle += IsTeakettle(tile) ? score : default;
            Print($"{tile.Name}, left out", score);
        }

        Print("All Teakettle, each left out", teakettle);
        foreach (var factor in Coarsenings)
        {
            var coarse = Total(tiles.Where(IsTeakettle), tile => tile.Crowns(leftOut[tile], factor));
            Print($"The same, averaged to {factor}0 cm", coarse);
        }

        Print("Soaproot, left out", soaproot.Score(soaproot.Crowns(Fit(tiles, []))));
        Print("Teakettle with the defaults, fitted on it", Total(tiles.Where(IsTeakettle), tile => tile.Crowns(Defaults)));
        Print("Yellowstone with the defaults, fitted on it", tiles[^1].Score(tiles[^1].Crowns(Defaults)));
        var fitted = Fit(tiles, [soaproot]);
        output.WriteLine($"\nFitted on all: {fitted.Weights}, GreyDoubt = {fitted.GreyDoubt}, SoilDoubt = {fitted.SoilDoubt}");
        tiles.ForEach(tile => tile.Dispose());
    }

    private static bool IsTeakettle(StudyTile tile) => tile.Name.StartsWith("TEAK", StringComparison.Ordinal);

    private static LabelScore Total(IEnumerable<StudyTile> tiles, Func<StudyTile, IEnumerable<Crown>> crowns) =>
        tiles.Aggregate(default(LabelScore), (sum, tile) => sum + tile.Score(crowns(tile)));

    /// <param name="ofSnags">Tiles of grey trees among shrubs. They inform only the doubt on grey crowns.</param>
    private static CrownThresholds Fit(List<StudyTile> tiles, List<StudyTile> ofSnags)
    {
        var logOdds = Regress([.. tiles.SelectMany(tile => tile.Examples)]);
        var weights = logOdds * EvidencePerLogOdds;
        BlobWeights CutAt(double cut) => new(
            weights[0] + Defaults.MinEvidence - (cut * EvidencePerLogOdds),
            weights[1], weights[2], weights[3], weights[4], weights[5], weights[6]);

        var lowest = new CrownThresholds { Weights = CutAt(Cuts[0]), GreyDoubt = 0 };
        lowest = lowest with { GreyDoubt = FitGreyDoubt([.. tiles, .. ofSnags], lowest) };
        lowest = lowest with { SoilDoubt = FitSoilDoubt(tiles, lowest) };
        return lowest with { Weights = CutAt(FitCut(tiles, lowest)) };
    }

    /// <summary>The doubt with the most grey crowns on trees, less those on none.</summary>
    private static double FitGreyDoubt(List<StudyTile> tiles, CrownThresholds undoubted)
    {
        var grey = tiles.ToDictionary(tile => tile, tile => tile.Crowns(undoubted).FindAll(crown => crown.Class == CrownClass.Grey));
        return GreyDoubts.MaxBy(doubt =>
        {
            var score = Total(tiles, tile => grey[tile].Where(crown => crown.Evidence - doubt >= Defaults.MinEvidence));
            return score.Dead - (2 * score.DeadOffTrees);
        });
    }

    /// <summary>The least doubt that meets the goal for dead crowns on no tree.</summary>
    private static double FitSoilDoubt(List<StudyTile> tiles, CrownThresholds thresholds)
    {
        bool IsEnough(double doubt)
        {
            var score = Total(tiles.Where(IsTeakettle), tile => tile.Crowns(thresholds with { SoilDoubt = doubt }));
            return score.DeadOffTrees <= (DeadOffTrees - Spare) * score.Dead;
        }

        return SoilDoubts.FirstOrDefault(IsEnough, SoilDoubts[^1]);
    }

    /// <summary>The lowest cut that meets the goals for precision.</summary>
    private static double FitCut(List<StudyTile> tiles, CrownThresholds lowest)
    {
        // One detection at the lowest cut serves for all, since a higher one only drops live crowns.
        var found = tiles.ToDictionary(tile => tile, tile => tile.Crowns(lowest));
        bool IsPrecise(double cut)
        {
            var least = Defaults.MinEvidence + ((cut - Cuts[0]) * EvidencePerLogOdds);
            IEnumerable<Crown> Kept(StudyTile tile) =>
                found[tile].Where(crown => crown.Class != CrownClass.Green || crown.Evidence >= least);
            var teakettle = Total(tiles.Where(IsTeakettle), Kept);
            var yellowstone = Total(tiles.Where(tile => !IsTeakettle(tile)), Kept);
            return !(teakettle.Precision < TeakettlePrecision + Spare || yellowstone.Precision < YellowstonePrecision + Spare);
        }

        return Cuts.FirstOrDefault(IsPrecise, Cuts[^1]);
    }

    /// <summary>Logistic regression by Newton's method, in the order of <see cref="BlobWeights"/>.</summary>
    private static Vector<double> Regress(List<(BlobCues Cues, bool IsTree)> examples)
    {
        var cues = Matrix<double>.Build.DenseOfRowArrays(examples.Select(example => example.Cues).Select(cue =>
            new[] { 1, cue.Contrast, cue.LogRadius, cue.LogRadius * cue.LogRadius, cue.Fading, cue.CutOff, cue.Patchiness }));
        var isTree = Vector<double>.Build.DenseOfEnumerable(examples.Select(example => example.IsTree ? 1.0 : 0));
        var weights = Vector<double>.Build.Dense(cues.ColumnCount);
        var ridge = Ridge * Matrix<double>.Build.DenseIdentity(cues.ColumnCount);
        for (var round = 0; round < 10; round++)
        {
            var chance = (cues * weights).Map(SpecialFunctions.Logistic, Zeros.Include);
            var scaled = cues.MapIndexed((row, _, value) => value * chance[row] * (1 - chance[row]));
            var curvature = cues.TransposeThisAndMultiply(scaled) + ridge;
            weights += curvature.Solve(cues.TransposeThisAndMultiply(isTree - chance) - (ridge * weights));
        }

        return weights;
    }
}
