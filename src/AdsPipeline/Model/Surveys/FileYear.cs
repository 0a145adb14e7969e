using System.Text.RegularExpressions;
using AdsPipeline.Engine.Sources;

namespace AdsPipeline.Model.Surveys;

/// <summary>The year of features that carry none.</summary>
internal static partial class FileYear
{
    /// <summary>The source's `year`, else the year in its address, else one in the layer's name, else in the file's.</summary>
    public static int? Of(SourceFile file, string? layer = null) =>
        (file.Settings as SurveySource)?.Year ?? file.Year ?? InName(layer ?? "") ?? InName(Path.GetFileName(file.Name))
            ?? InName(Path.GetFileName(file.Path));

    /// <summary>Null for a name with no year, or with several.</summary>
    public static int? InName(string name)
    {
        var years = FourDigits().Matches(name).Select(match => int.Parse(match.ValueSpan, provider: null)).Distinct().ToList();
        if (years.Count > 0 || TwoDigitYear().Match(name) is not { Success: true } legacy)
        {
            return years is [var only] ? only : null;
        }

        var twoDigits = int.Parse(legacy.Groups[1].ValueSpan, provider: null);
        return twoDigits + (twoDigits >= 70 ? 1900 : 2000);
    }

    [GeneratedRegex("(?<![0-9])(19[4-9][0-9]|20[0-9][0-9])(?![0-9])")]
    private static partial Regex FourDigits();

    // r209_dmg is Region 2 in 2009, and ab_0ufohn19x is Alberta's points of 2019.
    [GeneratedRegex("^(?:r(?:10|[1-9])|ab_0ufohn)([0-9]{2})(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex TwoDigitYear();
}
