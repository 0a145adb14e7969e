using System.Collections.Concurrent;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Model.Agents;

namespace AdsPipeline.Model.Surveys;

/// <summary>The values of one feature, and those of them that could not be understood.</summary>
internal sealed class FeatureValues(object?[] values)
{
    public object? this[int place] => values[place];

    /// <summary>Each as ingest_problem tells it; null if there are none.</summary>
    public List<string>? Unread { get; set; }
}

/// <summary>
/// Reads a layer's cells by their meaning. Whatever is present but not understood is noted on its feature and logged.
/// Thread-safe.
/// </summary>
internal sealed class SurveyCells(FieldMap fields, string layerPlace, CodeBook codes, ReadLog log)
{
    private const int NoData = -1;
    private const int LargestCode = 99_998;

    // A column of codes has few distinct values, and reading one takes several patterns.
    private readonly ConcurrentDictionary<(int Place, object Cell), IReadOnlyList<string>> codesSeen = new();

    public int? Year(FeatureValues values)
    {
        foreach (var place in fields.Places("year"))
        {
            if (Understood(values, place, CellText.Year(values[place])) is { } year)
            {
                return year;
            }
        }

        return null;
    }

    /// <summary>The first value that is not empty, as it is written.</summary>
    public string? Text(FeatureValues values, string meaning, int slot = 0)
    {
        foreach (var place in fields.Places(meaning, slot))
        {
            if (CellText.Text(values[place]) is { Length: > 0 } text)
            {
                return text;
            }
        }

        return null;
    }

    /// <summary>
    /// The first number above 0, which surveys write for none. With <paramref name="allowsZero"/>, 0 too.
    /// </summary>
    public double? Amount(FeatureValues values, string meaning, int slot = 0, bool allowsZero = false)
    {
        foreach (var place in fields.Places(meaning, slot))
        {
            var amount = Understood(values, place, ReadAmount(values[place], meaning, place));
            if (amount > 0 || (amount == 0 && allowsZero))
            {
                return amount;
            }
        }

        return null;
    }

    /// <summary>
    /// The codes in the first field that has any. A name gives its code, and an unknown word is kept as it
    /// is.
    /// </summary>
    public IReadOnlyList<string> Codes(FeatureValues values, string meaning, int slot = 0)
    {
        foreach (var place in fields.Places(meaning, slot))
        {
            if (values[place] is { } cell && CodesAt(place, cell, meaning) is { Count: > 0 } found)
            {
                return found;
            }
        }

        return [];
    }

    public string? Code(FeatureValues values, string meaning, int slot = 0) =>
        Codes(values, meaning, slot) is [var first, ..] ? first : null;

    /// <summary>A code that must be one whole number, up to <paramref name="largest"/>.</summary>
    public int? NumberedCode(FeatureValues values, string meaning, int slot, int largest = LargestCode)
    {
        foreach (var place in fields.Places(meaning, slot))
        {
            if (values[place] is not { } cell || CodesAt(place, cell, meaning) is not [var first, ..] found)
            {
                continue;
            }

            var number = CodeNames.AsNumber(first);
            if (found.Count == 1 && number <= largest)
            {
                return number;
            }

            NoteUnread(values, place, largest == LargestCode
                ? $"is neither one code nor a known name. Correct it, or add the name under `codes.{meaning}s`."
                : $"is not a class from 1 to {largest}. Correct it.");
        }

        return null;
    }

    public void NoteUnread(FeatureValues values, int place, string problem)
    {
        var field = fields.NameAt(place);
        var quoted = $"'{UserTable.Shorten(CellText.Text(values[place]))}'";
        var note = $"{field}: {quoted} {problem}";
        values.Unread ??= [];
        if (!values.Unread.Contains(note))
        {
            values.Unread.Add(note);
        }

        var ending = problem.StartsWith("could mean", StringComparison.Ordinal)
            ? "Each has two meanings."
            : $"Each {problem}";
        var lead = $"{layerPlace}: field {field} has values that were not understood, and count as empty:";
        log.List(lead, quoted, ending, isLoss: true);
    }

    private Reading<double> ReadAmount(object? cell, string meaning, int place)
    {
        // A number too wide for its field is written as stars, which GDAL reads as empty in a numeric field.
        var reading = meaning switch
        {
            "trees" or "trees_midpoint" => CellText.Count(cell),
            "percent_affected" => CellText.Percent(cell),
            _ => CellText.Number(cell),
        };
        if (reading.Problem is not null && cell is string text)
        {
            if (text.Trim().Trim('*').Length == 0)
            {
                return default;
            }

            // Mapping programs write a decimal point, whatever the language.
            if (text.Contains('.') && CellText.Number(text, DecimalMarks.Point) is { Problem: null } withPoint)
            {
                log.List(
                    $"{layerPlace}: field {fields.NameAt(place)} has text in which the point was taken as "
                    + "a decimal mark:",
                    $"'{CellText.Text(text)}'", "If it separates thousands, remove it.");
                return withPoint;
            }
        }

        var isNegative = reading.Value is < 0 and not NoData and not -9999;
        return isNegative ? new(null, "is negative. Correct it, or leave it empty.") : reading;
    }

    private T? Understood<T>(FeatureValues values, int place, Reading<T> reading)
        where T : struct
    {
        if (reading.Problem is { } problem)
        {
            NoteUnread(values, place, problem);
        }

        return reading.Value;
    }

    private IReadOnlyList<string> CodesAt(int place, object cell, string meaning) =>
        codesSeen.TryGetValue((place, cell), out var known)
            ? known
            : codesSeen[(place, cell)] = ReadCodes(place, cell, meaning);

    private IReadOnlyList<string> ReadCodes(int place, object cell, string meaning)
    {
        var names = meaning switch
        {
            "dca" => codes.Agents,
            "host" or "host_group" => codes.Hosts,
            "damage_type" => codes.DamageTypes,
            "forest_type" => codes.ForestTypes,
            _ => null,
        };
        var reading = CodeText.Read(cell, names);
        var lead = $"{layerPlace}: field {fields.NameAt(place)} has";
        foreach (var word in meaning is "dca" or "host" or "host_group" ? reading.Unknown : [])
        {
            log.List(
                $"{lead} names or codes that are not known, and are kept as they are:",
                $"'{UserTable.Shorten(word)}'",
                "A rule matches them by that text. To give them codes, "
                + $"list them under `codes.{(meaning == "dca" ? "agents" : "hosts")}`.");
        }

        if (reading.Rivals.Count > 0)
        {
            log.List(
                $"{lead} names that several codes share:",
                $"'{CellText.Text(cell)}' (taken as {reading.Codes[0]}, not {string.Join(" or ", reading.Rivals)})",
                "A rule by that name matches them all.");
        }

        if (reading.Contrary is { } contrary)
        {
            log.List(
                $"{lead} codes beside the name of another:",
                $"'{CellText.Text(cell)}' (taken as {reading.Codes[0]}, not {contrary})",
                "Correct the code or the name.");
        }

        return reading.Codes;
    }
}
