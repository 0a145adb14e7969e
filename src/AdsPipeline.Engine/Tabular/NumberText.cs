using System.Globalization;
using System.Text.RegularExpressions;

namespace AdsPipeline.Engine.Tabular;

/// <summary>The decimal marks that some numbers prove to be in use.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>A typed number, read both ways: 1,234 is 1234 if the decimal mark is a point, and 1.234 if it is a comma.</summary>
internal readonly partial record struct NumberText(double? WithPoint, double? WithComma)
{
    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && point != comma;

    /// <summary>The mark that this number proves, because it can be read only one way.</summary>
    public DecimalMarks Proves => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMarks.Point,
        (null, not null) => DecimalMarks.Comma,
        _ => DecimalMarks.None,
    };

    public static NumberText Read(string text)
    {
        text = ToAscii(text);
        var swapped = text.Replace(',', '\0').Replace('.', ',').Replace('\0', '.');
        return new(ReadWithPoint(text), ReadWithPoint(swapped));
    }

    /// <summary>Replaces full-width forms, typographic minus signs and no-break spaces by their plain equivalents.</summary>
    public static string ToAscii(string text) => System.Text.Ascii.IsValid(text) ? text : string.Concat(text.Select(ToAscii));

    private static char ToAscii(char letter) => letter switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - '\uFF01' + '!'),
        '\u2212' or '\u2013' => '-',
        '\u00A0' or '\u202F' or '\u2009' => ' ',
        '\u2019' => '\'',
        _ => letter,
    };

    private static double? ReadWithPoint(string text)
    {
        if (!Pattern().IsMatch(text))
        {
            return null;
        }

        var ungrouped = text.Replace(",", "").Replace(" ", "").Replace("'", "");
        var value = double.Parse(ungrouped, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : null;
    }

    [GeneratedRegex(@"^[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[1-9][0-9]{0,2}(?:[, '][0-9]{3})+(?:\.[0-9]*)?)\z")]
    private static partial Regex Pattern();
}
