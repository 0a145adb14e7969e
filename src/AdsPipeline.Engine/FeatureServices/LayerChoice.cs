using System.IO.Enumeration;
using AdsPipeline.Engine.Downloads;

namespace AdsPipeline.Engine.FeatureServices;

/// <summary>
/// Picks a service's layers by the `layers` setting. A service often shows the same survey in several layers,
/// so all are never taken unasked.
/// </summary>
internal sealed class LayerChoice(DownloadRequest request, IReadOnlyList<string> patterns)
{
    private const int NamesShown = 20;

    /// <summary>Whether `layers` asks for this name.</summary>
    public bool Names(string name) => patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name));

    /// <param name="otherWay">How else the user can name a layer.</param>
    public List<T> Among<T>(List<T> offered, Func<T, string> nameOf, Func<T, string> labelOf, string otherWay)
    {
        if (offered.Count == 0)
        {
            throw new InputException($"{request}: the service offers no layer of features. Check the address.");
        }

        var list = string.Join(", ", offered.Take(NamesShown).Select(labelOf))
            + (offered.Count > NamesShown ? $" and {offered.Count - NamesShown:N0} more" : "");
        foreach (var pattern in patterns)
        {
            if (!offered.Exists(layer => FileSystemName.MatchesSimpleExpression(pattern, nameOf(layer))))
            {
                throw new InputException($"{request}: has no layer named '{pattern}'. Its layers: {list}.");
            }
        }

        if (patterns.Count == 0 && offered.Count > 1)
        {
            throw new InputException(
                $"{request}: has {offered.Count:N0} layers. Choose by name with `layers`, or {otherWay}. Its layers: {list}.");
        }

        return patterns.Count == 0 ? offered : offered.FindAll(layer => Names(nameOf(layer)));
    }
}
