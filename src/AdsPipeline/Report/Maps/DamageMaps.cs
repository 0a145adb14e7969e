using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Report.Maps;

/// <summary>
/// Each year's polygons and points, in up to three sizes, among which the page chooses. The two smaller do not depend on how many
/// years there are. The largest is made afterwards, for the years that have room for it.
/// </summary>
internal static class DamageMaps
{
    private const int Largest = 0, Middle = 1, Least = 2;
    private const string LargestBytesValue = "largest_bytes";

    /// <summary>Before base64. Twenty years of the middle size fit the page, and sixty of the least.</summary>
    private static readonly int[] Sizes = [1_400_000, 450_000, 150_000];

    public static IEnumerable<WorkUnit> Units(PlanContext plan) =>
        plan.Surveys().Select(survey => Unit($"damage {survey.Year}", plan, survey, WriteSmaller));

    /// <param name="units">Those of the report so far.</param>
    /// <param name="bytes">For all years together.</param>
    public static IEnumerable<WorkUnit> DetailUnits(PlanContext plan, IReadOnlyList<UnitResult> units, long bytes)
    {
        var years = Years(units);
        var ladders = years.ConvertAll(year => Ladder(year, null).Select(file => file.Bytes).ToArray());
        foreach (var (year, ladder) in years.Zip(ladders))
        {
            ladder[Largest] = year.Get<long>(LargestBytesValue) is > 0 and var most ? most : ladder[Middle];
        }

        var wanted = years.Zip(Choose(ladders, bytes))
            .Where(choice => choice.Second == Largest && choice.First.Get<long>(LargestBytesValue) > 0)
            .Select(choice => choice.First.Year)
            .ToHashSet();
        return plan.Surveys().Where(survey => wanted.Contains(survey.Year)).Select(survey =>
            Unit(DetailName(survey.Year), plan, survey, (shapes, unit) => Save(unit, Largest, shapes.Within(Sizes[Largest]))));
    }

    /// <summary>Each year's unit, with the file that it contributes.</summary>
    public static IEnumerable<(UnitResult Unit, string Path)> Files(IReadOnlyList<UnitResult> units, long bytes)
    {
        var years = Years(units);
        var ladders = years.ConvertAll(year => Ladder(year, units.FirstOrDefault(unit => unit.Name == DetailName(year.Year))));
        var sizes = Choose(ladders.ConvertAll(ladder => Array.ConvertAll(ladder, file => file.Bytes)), bytes);
        return years.Select((year, index) => (year, ladders[index][sizes[index]].Path));
    }

    /// <summary>Each year's size, from 0 for the largest. All years gain detail together, the latest first.</summary>
    /// <param name="years">Earliest first, each with its bytes in every size.</param>
    public static int[] Choose(IReadOnlyList<long[]> years, long bytes)
    {
        int[] chosen = [.. years.Select(_ => Least)];
        var room = bytes - years.Sum(year => year[Least]);
        for (var size = Middle; size >= Largest; size--)
        {
            for (var year = years.Count - 1; year >= 0; year--)
            {
                room -= years[year][size] - years[year][size + 1];
                if (room < 0)
                {
                    return chosen;
                }

                chosen[year] = size;
            }
        }

        return chosen;
    }

    private static string DetailName(int? year) => $"detailed damage {year}";

    private static string FileOf(int size) => $"damage-{size}.json";

    private static List<UnitResult> Years(IEnumerable<UnitResult> units) =>
        [.. units.Where(unit => unit.Manifest.Values.ContainsKey(LargestBytesValue))];

    /// <summary>A year's file in each size. The middle one stands in for any that is not needed.</summary>
    private static SizedFile[] Ladder(UnitResult year, UnitResult? detail)
    {
        var middle = new SizedFile(year, FileOf(Middle));
        return
        [
            detail is null ? middle : new(detail, FileOf(Largest)),
            middle,
            year.Manifest.Files.ContainsKey(FileOf(Least)) ? new(year, FileOf(Least)) : middle,
        ];
    }

    private static WorkUnit Unit(string name, PlanContext plan, SurveyYear survey, Action<DamageShapes, UnitContext> write)
    {
        var frame = plan.Frame();
        var agents = plan.Config.Agents;
        var codes = plan.Config.Codes();
        void Work(UnitContext unit) => write(new DamageShapes(survey.Features(), agents, codes, frame.IsFarOutside), unit);

        return new WorkUnit(name, Work) { Year = survey.Year }.Reads(survey, frame).With("agents", agents).With("names", codes.NamesHash);
    }

    private static void WriteSmaller(DamageShapes shapes, UnitContext unit)
    {
        const double Base64 = 4.0 / 3;
        var middle = shapes.Within(Sizes[Middle]);
        Save(unit, Middle, middle);
        if (middle.FactBytes() + middle.Shapes.Bytes() > Sizes[Least])
        {
            Save(unit, Least, shapes.Within(Sizes[Least], middle.Shapes.StepM));
        }

        var isWhole = middle is { LeftOut: 0, Shapes.StepM: 1 };
        unit.Set(LargestBytesValue, isWhole ? 0 : (long)(Base64 * Math.Min(Sizes[Largest], shapes.RoughBytesInFull)));
    }

    private static void Save(UnitContext unit, int size, StoredDamage damage) =>
        ScriptJson.Save(unit.File(FileOf(size)), new { Damage = damage });

    private sealed record SizedFile(UnitResult Unit, string Name)
    {
        public long Bytes => Unit.Manifest.Files[Name].Bytes;

        public string Path => Unit.File(Name)!;
    }
}
