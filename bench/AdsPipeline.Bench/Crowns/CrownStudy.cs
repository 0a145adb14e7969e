using System.CommandLine;
using AdsPipeline.Geo.Crowns;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace AdsPipeline.Bench.Crowns;

/// <summary>
/// Scores the detector on each labelled tile with that tile left out of the fit. What is fitted is
/// the weights of live crowns, their cut, and the doubt on reddish soil.
/// </summary>
internal sealed class CrownStudy : IStudy
{
    private const double TeakettlePrecision = 0.75, YellowstonePrecision = 0.70, Spare = 0.02;
    private const double EvidencePerLogOdds = 0.1;
    private const double Ridge = 0.01;

    private static readonly double[] Cuts = Generate.LinearRange(-3, 0.05, -1.5);
    private static readonly double[] Doubts = [0.3, 0.2, 0.1];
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
        var leftOut = tiles.ToDictionary(tile => tile, tile => Fit(tiles.FindAll(other => other != tile)));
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

        Print("Soaproot, never fitted", soaproot.Score(soaproot.Crowns(Defaults)));
        Print("Teakettle with the defaults, fitted on it", Total(tiles.Where(IsTeakettle), tile => tile.Crowns(Defaults)));
        Print("Yellowstone with the defaults, fitted on it", tiles[^1].Score(tiles[^1].Crowns(Defaults)));
        var fitted = Fit(tiles);
        output.WriteLine($"\nFitted on all: {fitted.Weights}, SoilDoubt = {fitted.SoilDoubt}");
        tiles.ForEach(tile => tile.Dispose());
    }

    private static bool IsTeakettle(StudyTile tile) => tile.Name.StartsWith("TEAK", StringComparison.Ordinal);

    private static LabelScore Total(IEnumerable<StudyTile> tiles, Func<StudyTile, IEnumerable<Crown>> crowns) =>
        tiles.Aggregate(default(LabelScore), (sum, tile) => sum + tile.Score(crowns(tile)));

    private static CrownThresholds Fit(List<StudyTile> tiles)
    {
        var logOdds = Regress([.. tiles.SelectMany(tile => tile.Examples)]);
        var weights = logOdds * EvidencePerLogOdds;
        CrownThresholds CutAt(double cut) => new()
        {
            Weights = new BlobWeights(
                weights[0] + Defaults.MinEvidence - (cut * EvidencePerLogOdds),
                weights[1], weights[2], weights[3], weights[4], weights[5], weights[6]),
        };

        // One detection at the lowest cut serves for all, since a higher one only drops live crowns.
        var found = tiles.ToDictionary(tile => tile, tile => tile.Crowns(CutAt(Cuts[0])));
        bool IsPrecise(double cut)
        {
            var least = Defaults.MinEvidence + ((cut - Cuts[0]) * EvidencePerLogOdds);
            IEnumerable<Crown> Kept(StudyTile tile) =>
                found[tile].Where(crown => crown.Class != CrownClass.Green || crown.Evidence >= least);
            var teakettle = Total(tiles.Where(IsTeakettle), Kept);
            var yellowstone = Total(tiles.Where(tile => !IsTeakettle(tile)), Kept);
            return !(teakettle.Precision < TeakettlePrecision + Spare || yellowstone.Precision < YellowstonePrecision + Spare);
        }

        // The lowest cut that meets the goals for precision, then the greatest doubt with most dead crowns right less wrong.
        var best = CutAt(Cuts.FirstOrDefault(IsPrecise, Cuts[^1]));
        int RightLessWrong(double doubt)
        {
            var score = Total(tiles.Where(IsTeakettle), tile => tile.Crowns(best with { SoilDoubt = doubt }));
            return score.Dead - (2 * score.DeadOffTrees);
        }

        return best with { SoilDoubt = Doubts.MaxBy(RightLessWrong) };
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
