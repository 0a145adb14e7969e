using System.Globalization;
using System.Text;

namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// Counts the features of a GeoJSON or ArcGIS JSON file, and finds the marks with which a service says that it sent only
/// some. It follows brackets and quotes alone, because GDAL accepts files that a strict parser refuses, such as with NaN.
/// </summary>
internal sealed class JsonFeatures
{
    private const int LongestWord = 40;

    private readonly StringBuilder word = new();
    private readonly Dictionary<string, string> marks = [];
    private string topKey = "", key = "";
    private int depth;
    private bool isInText, isEscaped, linksToNextPage;
    private bool isInLinks;
    private long? features;

    private bool IsInFeatures => topKey == "features";

    /// <summary>Refuses a reply that was cut short. Null for a file that is not a collection.</summary>
    public static long? CountIfWhole(string path, string name)
    {
        var scan = new JsonFeatures();
        using var file = File.OpenRead(path);
        var buffer = new byte[1 << 16];
        for (int length; (length = file.Read(buffer)) > 0;)
        {
            scan.Take(buffer.AsSpan(0, length));
        }

        const string Remedy =
            "Give the service's layer as the source's `url`, which reads every page, or download the whole data set.";
        if (scan.marks.GetValueOrDefault("exceededTransferLimit") is "true" or "True")
        {
            throw new InputException(
                $"{name}: is only the first {scan.features:N0} features of a service's reply (it is marked "
                + $"exceededTransferLimit). {Remedy}");
        }

        if (scan.linksToNextPage && scan.features > 0 && scan.Number("numberMatched") is null)
        {
            throw new InputException(
                $"{name}: is one page of a service's reply, with {scan.features:N0} features and a link to the next. "
                + "Download the whole data set.");
        }

        var matched = scan.Number("numberMatched") ?? scan.Number("totalFeatures");
        return matched > scan.features
            ? throw new InputException(
                $"{name}: holds {scan.features:N0} of the {matched:N0} features that its service matched. {Remedy}")
            : scan.depth > 0 ? throw new InputException($"{name}: ends in the middle. {VectorLayer.Remedy}")
            : scan.features;
    }

    private long? Number(string mark) =>
        long.TryParse(marks.GetValueOrDefault(mark), CultureInfo.InvariantCulture, out var number) ? number : null;

    private void Take(ReadOnlySpan<byte> bytes)
    {
        for (var i = 0; i < bytes.Length; i++)
        {
            // Nearly all of a file is coordinates, inside features.
            if (depth > 2 && !isInText && !isInLinks)
            {
                var skipped = bytes[i..].IndexOfAny("{}[]\""u8);
                if (skipped < 0)
                {
                    return;
                }

                i += skipped;
            }

            Take((char)bytes[i]);
        }
    }

    private void Take(char letter)
    {
        if (isInText)
        {
            isInText = isEscaped || letter != '"';
            isEscaped = !isEscaped && letter == '\\';
            if (isInText)
            {
                Remember(letter);
            }

            return;
        }

        switch (letter)
        {
            case '"':
                isInText = true;
                break;
            case ':':
                key = word.ToString();
                topKey = depth == 1 ? key : topKey;
                isInLinks = topKey == "links";
                word.Clear();
                break;
            case '{' or '[':
                features = !IsInFeatures || depth > 2 ? features : depth == 1 ? 0 : features + 1;
                depth++;
                break;
            case ',':
                EndValue();
                break;
            case '}' or ']':
                EndValue();
                depth--;
                break;
            case > ' ':
                Remember(letter);
                break;
        }
    }

    private void Remember(char letter)
    {
        if ((depth is 1 or 2 || isInLinks) && word.Length < LongestWord)
        {
            word.Append(letter);
        }
    }

    private void EndValue()
    {
        if (word.Length > 0 && (depth == 1 || topKey == "properties"))
        {
            marks[key] = word.ToString();
        }

        linksToNextPage |= isInLinks && key == "rel" && word.Equals("next".AsSpan());
        word.Clear();
    }
}
