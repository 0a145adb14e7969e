using System.Globalization;
using System.Text.RegularExpressions;

namespace AdsPipeline.Engine.Tabular;

/// <summary>What a cell means. An empty cell has neither value nor problem.</summary>
/// <param name="Problem">Follows the quoted cell in a message: what is wrong or ambiguous, and the remedy.</param>
internal readonly record struct Reading<T>(T? Value, string? Problem = null)
    where T : struct;

/// <summary>
/// The one reader of years, numbers, counts and yes or no as people type them, for maps and plain tables alike.
/// A cell is a long, a double, a string or null.
/// </summary>
internal static partial class CellText
{
    public const int FirstYear = 1900, LastYear = 2199;

    private static readonly HashSet<string> MissingMarks =
        new(["", "NA", "N/A", "NaN", "NULL", "<Null>"], StringComparer.OrdinalIgnoreCase);

    private static readonly string[] Negations = ["not", "non", "un", "no"];

    private static readonly string[] DateFormats = ["yyyyMMdd", "yyyyMMddHHmmss", "ddMMyyyy", "MMddyyyy"];

    public static string Text(object? cell) =>
        PlainText.Of(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "");

    public static bool IsMissing(string text) => MissingMarks.Contains(text);

    /// <summary>
    /// From 2018, "2,018", a date in any order, 20180715, or the milliseconds since 1970 that ArcGIS gives.
    /// </summary>
    public static Reading<int> Year(object? cell)
    {
        if (cell is long or double)
        {
            return YearOfNumber(Convert.ToDouble(cell, CultureInfo.InvariantCulture));
        }

        var text = NumberText.ToAscii(Text(cell));
        if (IsMissing(text))
        {
            return default;
        }

        if (NumberText.Read(text) is { IsNumber: true } number && !MonthAndYear().IsMatch(text))
        {
            var withPoint = YearOfNumber(number.WithPoint ?? number.WithComma!.Value);
            return withPoint.Problem is not null && number.WithComma is { } other ? YearOfNumber(other) : withPoint;
        }

        // Spreadsheets and Access show an empty date as the day that they count from.
        if (text.StartsWith("1899", StringComparison.Ordinal))
        {
            return default;
        }

        var date = TimeOfDay().Replace(text, "");
        var years = FourDigitYear().Matches(date).Select(match => Whole(match.Groups[1])).Distinct().ToList();
        if (years.Count == 1 && Season().Match(date) is { Success: true } season
            && Whole(season.Groups[1]) == (years[0] + 1) % 100)
        {
            years.Add(years[0] + 1);
        }

        return years switch
        {
            [var only] => new(only),
            [] => NoYear,
            _ => new(null, $"could mean {years[0]} or {years[1]}. Write one year."),
        };
    }

    /// <param name="marks">The decimal mark that the cells around it prove, if they prove one.</param>
    public static Reading<double> Number(object? cell, DecimalMarks marks = DecimalMarks.None)
    {
        if (cell is long or double)
        {
            var stored = Convert.ToDouble(cell, CultureInfo.InvariantCulture);
            return double.IsNaN(stored) ? default : double.IsFinite(stored) ? new(stored) : NoNumber;
        }

        var text = Text(cell);
        if (IsMissing(text))
        {
            return default;
        }

        var number = NumberText.Read(text);
        if (!number.IsAmbiguous)
        {
            return number.IsNumber ? new(number.WithPoint ?? number.WithComma) : NoNumber;
        }

        return marks switch
        {
            DecimalMarks.Point => new(number.WithPoint),
            DecimalMarks.Comma => new(number.WithComma),
            _ => new(
                null,
                $"could mean {ValueText.Exact(number.WithPoint)} or {ValueText.Exact(number.WithComma)}. "
                + "Remove the thousands separator or, if it is a decimal mark, add a final 0."),
        };
    }

    /// <summary>
    /// A number, or a class: 2-5 counts as its mid-point, and an open class as the least that it can be.
    /// </summary>
    public static Reading<double> Count(object? cell, DecimalMarks marks = DecimalMarks.None)
    {
        if (cell is not string)
        {
            return Number(cell);
        }

        // Things are counted in whole numbers, so nobody writes 1,200 for 1.2 of them.
        double? Of(string text) =>
            Number(text, marks == DecimalMarks.None && text.Contains(',') ? DecimalMarks.Point : marks).Value;

        var typed = NumberText.ToAscii(Text(cell));
        if (Range().Match(typed) is { Success: true, Groups: var ends } && Of(ends[1].Value) is { } low
            && Of(ends[2].Value) >= low)
        {
            return new((low + Of(ends[2].Value)) / 2);
        }

        var count = typed switch
        {
            ['>', '=', .. var least] => Of(least),
            ['≥', .. var least] => Of(least),
            ['>', .. var below] => Of(below) + 1,
            [.. var least, '+'] => Of(least),
            _ => Of(typed),
        };
        return count is null ? Number(cell, marks) : new(count);
    }

    /// <summary>From 12, "12%", "4-10%" or "Very severe (>50%)". A class counts as its mid-point.</summary>
    public static Reading<double> Percent(object? cell)
    {
        var typed = cell is string ? NumberText.ToAscii(Text(cell)).Replace("%", "") : null;
        var reading = typed?[(typed.IndexOf('(') + 1)..].TrimEnd(')').Trim() switch
        {
            null => Number(cell),
            ['>', .. var low] when Number(low.TrimStart('=')).Value is { } least => new((least + 100) / 2),
            ['<', .. var high] when Number(high.TrimStart('=')).Value is { } most => new(most / 2),
            var inner => Count(inner),
        };
        return reading.Value > 100 ? new(null, "is over 100 percent. Correct it.") : reading;
    }

    /// <param name="subjects">
    /// Words that also mean yes, such as "flown"; "not flown" and "unflown" then mean no.
    /// </param>
    public static Reading<bool> YesOrNo(object? cell, params IReadOnlyList<string> subjects)
    {
        var text = NumberText.ToAscii(Text(cell));
        if (IsMissing(text))
        {
            return default;
        }

        var word = NumberText.Read(text).WithPoint is { } number ? ValueText.Exact(number) : Header.Key(text);
        if (word is "true" or "t" or "yes" or "y" or "oui" or "vrai" or "1" || subjects.Contains(word))
        {
            return new(true);
        }

        var isDenied = subjects.Any(subject => Negations.Any(negation => word == negation + subject));
        return word is "false" or "f" or "no" or "n" or "non" or "faux" or "0" || isDenied
            ? new(false)
            : new(null, "is neither yes nor no. Write yes, no, true, false, 1 or 0.");
    }

    private static Reading<int> NoYear => new(null, "is not a survey year. Write it with four digits.");

    private static Reading<double> NoNumber =>
        new(null, "is not a number. Write one such as 1234.5, without units or remarks.");

    private static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    private static Reading<int> YearOfNumber(double number) => number switch
    {
        0 or -1 or 9999 or 99_999 or -9999 or double.NaN => default,
        _ when !double.IsInteger(number) => NoYear,
        >= FirstYear and <= LastYear => new((int)number),
        (>= 1e6 and < 1e8) or (>= 1e13 and < 1e14) when YearOfDigits((long)number) is { } year => new(year),

        // A smaller number could as well be seconds, or an identifier.
        (> 1e10 and < 7e12) or (< -1e10 and > -2e12) => new(DateTime.UnixEpoch.AddMilliseconds(number).Year),
        _ => NoYear,
    };

    /// <summary>A date without separators. No such date can be read with two different years.</summary>
    private static int? YearOfDigits(long digits) => DateFormats
        .Select(format => DateTime.TryParseExact(
            $"{digits:D8}", format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day.Year : (int?)null)
        .FirstOrDefault(year => year is >= FirstYear and <= LastYear);

    [GeneratedRegex(@"(?<![0-9])(19[0-9]{2}|2[01][0-9]{2})(?![0-9])")]
    private static partial Regex FourDigitYear();

    [GeneratedRegex(@"[T ][0-9]{1,2}:[0-9]{2}.*?(?= [0-9]{4}$|$)")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^[0-9]{4} ?[-/] ?([0-9]{2})$")]
    private static partial Regex Season();

    [GeneratedRegex(@"^[01]?[0-9]\.(19|20)[0-9]{2}$")]
    private static partial Regex MonthAndYear();

    [GeneratedRegex(@"^([0-9][0-9.,' ]*?) ?(?:-|to|à) ?([0-9][0-9.,' ]*)$")]
    private static partial Regex Range();
}
