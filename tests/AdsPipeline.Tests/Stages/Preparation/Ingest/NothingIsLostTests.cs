using System.IO.Compression;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Stages.Preparation.Ingest;
using AdsPipeline.Tests.Support;
using CsCheck;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Stages.Preparation.Ingest;

/// <summary>
/// A random survey is written in each format and altered. The hectares of each year and agent, which are known from the
/// sides of its boxes, must be unchanged, or a message must name the cause.
/// </summary>
public sealed class NothingIsLostTests
{
    // ADS_TEST_DRAWS makes a longer study of it.
    private static readonly int Draws = int.TryParse(
        Environment.GetEnvironmentVariable("ADS_TEST_DRAWS"), out var draws)
        ? draws : 10;

    private static readonly Gen<Patch[]> Surveys =
        Gen.Select(
            Gen.Int[2015, 2019], Gen.Bool, Gen.Int[10, 900], Gen.Int[10, 900], Gen.Bool, Gen.Int[0, 7], Gen.Int[0, 3])
            .Select(drawn => new Patch(drawn.Item1, drawn.Item2, drawn.Item3, drawn.Item4, drawn.Item5, drawn.Item6, drawn.Item7))
            .Array[2, 8];

    private enum Harm
    {
        Cut,
        PartMissing,
        NoGeometry,
        GarbledYear,
        GarbledAgent,
    }

    public static TheoryData<string> Formats => [.. SurveyFormats.Endings];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Read_RetypedRewoundOrZipped_KeepsEveryHectare(string ending)
    {
        for (var draw = 0; draw < Draws / 2; draw++)
        {
            var patches = Surveys.Generate(new PCG(2, (ulong)draw), null, out _);
            using var folder = new TempFolder();
            var path = Write(folder, ending, isInLowerCase: draw % 2 == 0, [.. patches.Select(Row)]);
            if (draw % 3 == 0)
            {
                path = folder["survey.zip"];
                ZipFile.CreateFromDirectory(folder["files"], path);
            }

            var (hectares, messages) = Read(path);
            Assert.True(AreEqual(Truth(patches), hectares) && messages == "", $"draw {draw}: '{messages}'");
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Read_Harmed_KeepsEveryHectareOrNamesTheCause(string ending)
    {
        for (var draw = 0; draw < Draws; draw++)
        {
            // Cuts differ most from one another, so they get six draws in ten.
            var harm = (Harm)Math.Max(0, (draw % 10) - 5);
            var random = new PCG(1, (ulong)draw);
            var patches = Surveys.Generate(random, null, out _);
            var share = Gen.Double[0.02, 0.98].Generate(random, null, out _);
            var rows = patches.Select(Row).ToArray();
            rows[^1].Shape = harm == Harm.NoGeometry ? null : rows[^1].Shape;
            rows[^1].Values[0] = harm == Harm.GarbledYear ? "'17" : rows[^1].Values[0];
            rows[^1].Values[1] = harm == Harm.GarbledAgent ? "11OO6" : rows[^1].Values[1];
            using var folder = new TempFolder();
            var path = Write(folder, ending, isInLowerCase: false, rows);
            HarmAFile(folder["files"], harm, share);

            var (hectares, messages) = Read(path);
            var cause = harm switch
            {
                Harm.NoGeometry => "no geometry",
                Harm.GarbledYear => "'17",
                Harm.GarbledAgent => "11OO6",
                _ => "survey_2024",
            };
            Assert.True(
                AreEqual(Truth(patches), hectares) || messages.Contains(cause), $"draw {draw}, {harm}: '{messages}'");
        }
    }

    private static (Geometry Shape, object[] Values) Row(Patch patch, int index)
    {
        static LinearRing Ring(Geometry box, bool isReversed) =>
            (LinearRing)(isReversed ? box.Boundary.Reverse() : box.Boundary);

        var shell = Ring(TestProject.Box(1000 * index, 0, patch.Width, patch.Height), (patch.Winding & 1) > 0);
        var hole = Ring(
            TestProject.Box((1000 * index) + 2, 2, patch.Width / 2.0, patch.Height / 2.0), (patch.Winding & 2) > 0);
        var (code, name) = patch.IsBeetle ? (11006, "Mountain Pine Beetle") : (12040, "western\u00A0spruce budworm");
        string[] years = [$"{patch.Year}", $"{patch.Year:N0}", $"{patch.Year}-07-15", $"7/15/{patch.Year}"];
        string[] agents =
            [
                $"{code}", $"{code:N0}", $"{code}.0", $"{code} - {name}", name, $" {name.ToUpperInvariant()} ",
                $"0{code}", $"{name} ({code})",
            ];
        return (new Polygon(shell, patch.HasHole ? [hole] : []), [years[patch.Spelling % years.Length], agents[patch.Spelling]]);
    }

    private static Dictionary<(int, string), double> Truth(Patch[] patches) => patches
        .GroupBy(patch => (patch.Year, patch.IsBeetle ? "11006" : "12040"))
        .ToDictionary(
            same => same.Key, same => same.Sum(
                patch => patch.Width * patch.Height * (patch.HasHole ? 0.75 : 1)) / 1e4);

    private static bool AreEqual(Dictionary<(int, string), double> truth, Dictionary<(int, string), double> found) =>
        truth.Count == found.Count
            && truth.All(entry => Math.Abs(found.GetValueOrDefault(entry.Key) - entry.Value) < 1e-4);

    /// <summary>The year in the name is a wrong one, on which nothing may fall back in silence.</summary>
    private static string Write(
        TempFolder folder, string ending, bool isInLowerCase, (Geometry Shape, object[] Values)[] rows)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder["files"]).FullName, $"survey_2024{ending}");
        SurveyFormats.Write(path, isInLowerCase ? ["rpt_yr", "dca_code"] : ["SURVEY_YR", "DCA_CODE"], rows);
        return path;
    }

    private static void HarmAFile(string folder, Harm harm, double share)
    {
        // A geodatabase is mostly files of its own, so half of the harm goes to the survey's table.
        var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .ToList();
        var table = files.FindLast(file => file.EndsWith(".gdbtable", StringComparison.Ordinal));
        var pick = (int)(share * 1e6);
        var file = table is not null && pick % 2 == 0 ? table : files[pick / 2 % files.Count];
        var bytes = File.ReadAllBytes(file);
        var kept = (int)(bytes.Length * share);
        if (harm == Harm.PartMissing)
        {
            File.Delete(file);
        }
        else if (harm == Harm.Cut)
        {
            // Text that is cut between two rows bears no mark of it.
            File.WriteAllBytes(
                file, bytes[..(kept > 2 && bytes.AsSpan(kept - 1, 2).Contains((byte)'\n') ? kept - 3 : kept)]);
        }
    }

    private static (Dictionary<(int, string), double> Hectares, string Messages) Read(string path)
    {
        var rows = new List<DamageObservation>();
        try
        {
            using var source = new OpenSource(SourceFile.Named(path, new SurveySource()));
            var layers = SurveyLayer.Of(source, isSurveyed: false);
            if (layers.TrueForAll(layer => layer.Role == LayerRole.Ignored))
            {
                throw new UnreadLayers(source, CodeBook.BuiltIn, []).NothingToRead(layers);
            }

            var converter = new FeatureConverter(source.File, layers.Single(), TestProject.Crs, "");
            var account = new LayerAccount(source.File, layers[0], converter, []);
            foreach (var feature in layers[0].Read().Select(converter.Convert))
            {
                account.Count(feature);
                rows.AddRange(feature.Observations);
            }

            account.Close("", CodeBook.BuiltIn);
            var hectares = rows.GroupBy(row => (row.Year, row.DcaCode))
                .ToDictionary(same => same.Key, same => same.Sum(row => row.AreaHa.Value));
            return (hectares, string.Join('\n', source.Warnings));
        }
        catch (InputException error)
        {
            return ([], error.Message);
        }
    }

    private sealed record Patch(
        int Year, bool IsBeetle, int Width, int Height, bool HasHole, int Spelling, int Winding);
}
