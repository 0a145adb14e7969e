using System.Text.RegularExpressions;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Surveys;

/// <summary>One entry of `damage` or `surveyed`.</summary>
internal sealed partial record SurveySource : DataSource
{
    public const int FirstYear = CellText.FirstYear, LastYear = CellText.LastYear;

    [Setting("The year of features that carry none.", Min = FirstYear, Max = LastYear)]
    public int? Year { get; init; }

    [Setting("Years or ranges, such as 1994-2013, or 2020- for every year since. They fill {year} in `url`; otherwise only they are read.")]
    public IReadOnlyList<string> Years { get; init; } = [];

    [Setting("The file's own field for each meaning that is not recognised unaided, such as dca: PEST.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Fields
    {
        get;
        init => field = value.ToDictionary(entry => SettingKey.Spelling(entry.Key), entry => entry.Value);
    } = new Dictionary<string, IReadOnlyList<string>>();

    [Setting("The agent, by code or name, of features that have none, as in a helicopter survey of one beetle.")]
    public string? Dca { get; init; }

    [Setting("An SQL condition on the file's own fields that picks the rows to read, such as REGION_ID = 2.")]
    public string? Filter { get; init; }

    internal override bool TakesManyFiles => true;

    internal override bool HasYearlyUrl => Url?.Contains("{year}", StringComparison.Ordinal) == true;

    internal override IReadOnlyList<(int First, int? Last)> YearRanges => [.. Years.Select(ParseRange).OfType<(int, int?)>()];

    public override IEnumerable<(string Key, string Problem)> Check()
    {
        foreach (var problem in base.Check())
        {
            yield return problem;
        }

        foreach (var range in Years.Where(range => ParseRange(range) is null))
        {
            yield return ("years", $"'{range}' is not a year or a rising range. Write 2013, 1994-2013, or 2020- for every year since.");
        }

        if (HasYearlyUrl && Years.Count == 0)
        {
            yield return ("url", "has {year}, so add the years to fetch, such as `years: 1994-2013`.");
        }

        if (HasYearlyUrl && (Sha256 is not null || Year is not null))
        {
            yield return ("url", "has {year}, so one `sha256` or `year` cannot hold for all of its files. "
                + "List each year's file by itself.");
        }

        if (Filter is not null && FilterText.Problem(Filter) is { } unfit)
        {
            yield return ("filter", unfit);
        }

        foreach (var meaning in Fields.Keys.Where(meaning => !SurveyFields.Meanings.Contains(meaning)))
        {
            yield return ($"fields.{meaning}", $"is not a meaning that a field can have. {Names.Suggest(meaning, SurveyFields.Meanings)}");
        }
    }

    private static (int First, int? Last)? ParseRange(string text)
    {
        if (RangePattern().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var first = int.Parse(parts[1].ValueSpan, provider: null);
        int? last = parts[3].Success ? int.Parse(parts[3].ValueSpan, provider: null) : parts[2].Success ? null : first;
        return first < FirstYear || (last ?? LastYear) < first || last > LastYear ? null : (first, last);
    }

    [GeneratedRegex(@"^\s*([0-9]{4})\s*(?:(-|–|\.\.)\s*([0-9]{4})?)?\s*$")]
    private static partial Regex RangePattern();
}
