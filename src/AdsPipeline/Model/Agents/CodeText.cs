using System.Text.RegularExpressions;
using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Model.Agents;

/// <param name="Codes">None for an empty cell; several for a list.</param>
internal sealed record CodeReading(IReadOnlyList<string> Codes)
{
    /// <summary>The words among <see cref="Codes"/> that are neither a known code nor a known name.</summary>
    public IReadOnlyList<string> Unknown { get; init; } = [];

    /// <summary>The other codes that one agency has for the same name.</summary>
    public IReadOnlyList<string> Rivals { get; init; } = [];

    /// <summary>The code that the label beside a number names, where that is another.</summary>
    public string? Contrary { get; init; }
}

/// <summary>
/// Reads a code as people type it: 11006, "11,006", "11006 - MPB", "ibm", a name, or a list of these.
/// </summary>
internal static partial class CodeText
{
    private static readonly CodeReading None = new([]);

    /// <param name="names">Null for a kind of code that has no table.</param>
    public static CodeReading Read(object? cell, CodeNames? names)
    {
        // A leading apostrophe is how a spreadsheet is told that digits are text.
        var text = NumberText.ToAscii(CellText.Text(cell)).TrimStart('\'');
        if (IsNoData(text))
        {
            return None;
        }

        if (Known(text, names) is { } whole)
        {
            return whole;
        }

        var items = names is null ? [] : ListSeparator().Split(text).Where(item => !IsNoData(item)).ToList();
        var isNumber = NumberText.Read(text).IsNumber;
        var known = items.ConvertAll(item => Known(item, names) ?? Labelled(item, names));
        if (items.Count > 1 && known.TrueForAll(item => item is not null))
        {
            return Together(known!);
        }

        if (isNumber || items.Count <= 1)
        {
            return Labelled(text, names) ?? AsTyped(text);
        }

        // "11800 - other bark beetle, known" is one code, and so is an unknown "Pine beetle, mountain".
        var isList = !text.Contains(',')
            || items.TrueForAll(item => item.Contains(' ') || CodeNames.AsNumber(item) is not null);
        return (known.Count(item => item is not null) <= 1 && !isList ? Labelled(text, names) ?? AsTyped(text) : null)
            ?? Together([.. items.Select((item, index) => known[index] ?? AsTyped(item))]);
    }

    private static bool IsNoData(string text) =>
        CellText.IsMissing(text) || !text.AsSpan().ContainsAnyExcept('*')
            || AgentRule.Normalise(text) is "-1" or "0" or "99999" or "99,999" or "NO DATA" or "-";

    private static CodeReading Together(List<CodeReading> items) =>
        new([.. items.SelectMany(item => item.Codes).Distinct()])
        {
            Unknown = [.. items.SelectMany(item => item.Unknown)],
        };

    private static CodeReading AsTyped(string text)
    {
        var code = AgentRule.Normalise(
            NumberText.Read(text).WithPoint is { } number ? ValueText.Exact(number) : text);
        return new([code]) { Unknown = CodeNames.AsNumber(code) is null ? [code] : [] };
    }

    private static CodeReading? Known(string text, CodeNames? names)
    {
        if (names is null)
        {
            return null;
        }

        var number = NumberText.Read(text);
        string[] spellings =
            [text, .. new[] { number.WithPoint, number.WithComma }.OfType<double>().Select(n => ValueText.Exact(n))];
        if (spellings.Select(AgentRule.Normalise).FirstOrDefault(names.Has) is { } code)
        {
            return new([code]);
        }

        // The Forest Service's number and British Columbia's letters for one name are no rivals.
        var named = names.CodesNamed(text);
        var mayBePlural = named.Count == 0 && text.Contains(' ') && text[^1] is 's' or 'S';
        return (mayBePlural ? names.CodesNamed(text[..^1]) : named) is [var first, .. var others]
            ? new([first]) { Rivals = others.FindAll(other => char.IsAsciiDigit(other[0]) == char.IsAsciiDigit(first[0])) }
            : null;
    }

    /// <summary>A code or name with a label beside it. A number is trusted before a name.</summary>
    private static CodeReading? Labelled(string text, CodeNames? names)
    {
        var parts = LabelSeparator().Split(text).Where(part => part.Length > 0).ToList();
        var numbers = parts.FindAll(part => CodeNames.AsNumber(part) is not null);
        if (parts.Count > 1 && numbers is [var only] && (only == parts[0] || Known(only, names) is not null))
        {
            return IsNoData(only) ? None : AsTyped(only) with { Contrary = Contrary(only, parts, names) };
        }

        // "2 year budworm" is not code 2, so a number with only a space after it must be a known code.
        var lead = text.Split(' ', 2);
        if (lead is [[>= '0' and <= '9', ..] code, [var next, ..]] && char.IsLetter(next)
            && Known(code, names) is { } led)
        {
            return led;
        }

        return parts.Count > 1 && numbers.Count == 0
            ? parts.Select(part => Known(part, names)).OfType<CodeReading>().FirstOrDefault()
            : null;
    }

    private static string? Contrary(string number, List<string> labels, CodeNames? names)
    {
        var code = AgentRule.Normalise(number);
        var named = names is null ? [] : labels.SelectMany(names.CodesNamed).ToList();
        var agrees = named.Exists(other => other == code || names!.NameOf(other) == names.NameOf(code));
        return agrees ? null : named.FirstOrDefault();
    }

    [GeneratedRegex(@" *[,;|] *| +[/+&] +|(?<=[0-9]) *[/+& ] *(?=[0-9]{4})")]
    private static partial Regex ListSeparator();

    [GeneratedRegex(@" *[():=\[\]] *| +- *| *- +|(?<=^[0-9]+)[-_](?=[A-Za-z])")]
    private static partial Regex LabelSeparator();
}
