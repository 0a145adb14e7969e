using AdsPipeline.Engine.Units;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Project;
using AdsPipeline.Model.Surveys;
using AdsPipeline.Report.Shapes;
using AdsPipeline.Stages.Preparation.Frame;
using AdsPipeline.Stages.Preparation.Ingest;

namespace AdsPipeline.Report.Maps;

/// <summary>
/// Each year's polygons and points, in up to three sizes. The page chooses among them, so a year's
/// unit does not depend on how many years there are.
/// </summary>
internal static class DamageMaps
{
    private const string FilePrefix = "damage-";

    /// <summary>Before base64. Twenty years of the middle size fit the page, and sixty of the least.</summary>
    private static readonly int[] Sizes = [1_400_000, 450_000, 150_000];

    public static IEnumerable<WorkUnit> Units(PlanContext plan) => plan.Surveys().Select(survey => Unit(plan, survey));

    public static bool IsOne(UnitResult result) => result.Manifest.Files.ContainsKey(FileOf(0));

    /// <summary>
    /// The name of the file that each year contributes. All years gain detail together, and where
    /// there is room for only some, the latest.
    /// </summary>
    /// <param name="years">Earliest first.</param>
    public static Dictionary<string, string> Choose(IReadOnlyList<UnitResult> years, long bytes)
    {
        long SizeOf(UnitResult year, int size) => year.Manifest.Files[FileIn(year, size)].Bytes;

        var chosen = years.ToDictionary(year => year.Name, year => FileIn(year, Sizes.Length - 1));
        var room = bytes - years.Sum(year => SizeOf(year, Sizes.Length - 1));
        for (var size = Sizes.Length - 2; size >= 0; size--)
        {
            foreach (var year in years.Reverse())
            {
                room -= SizeOf(year, size) - SizeOf(year, size + 1);
                if (room < 0)
                {
                    return chosen;
                }

                chosen[year.Name] = FileIn(year, size);
            }
        }

        return chosen;
    }

    private static string FileOf(int size) => $"{FilePrefix}{size}.json";

    /// <summary>A size is not written if the one before already fits it.</summary>
    private static string FileIn(UnitResult year, int size) =>
        year.Manifest.Files.ContainsKey(FileOf(size)) ? FileOf(size) : FileIn(year, size - 1);

    private static WorkUnit Unit(PlanContext plan, SurveyYear survey)
    {
        var frame = plan.Frame();
        var agents = plan.Config.Agents;
        var codes = plan.Config.Codes();
        void Work(UnitContext unit)
        {
            var shapes = new DamageShapes(survey.Features(), agents, codes, frame.IsFarOutside);
            StoredDamage? last = null;
            foreach (var (size, bytes) in Sizes.Index())
            {
                if (last is null || last.FactBytes() + last.Shapes.Bytes() > bytes)
                {
                    last = shapes.Within(bytes, last?.Shapes.StepM ?? 1);
                    ScriptJson.Save(unit.File(FileOf(size)), new { Damage = last });
                }
            }
        }

        return new WorkUnit($"damage {survey.Year}", Work) { Year = survey.Year }
            .Reads(survey, frame).With("agents", agents).With("names", codes.NamesHash);
    }
}
