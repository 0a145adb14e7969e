using System.Xml.Linq;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo.Crowns;

/// <summary>A NEON tile with the crown boxes that the Weecology lab drew on it.</summary>
internal sealed class LabelledImagery
{
    private static readonly Lazy<LabelledImagery> Yell = new(() => new("2019_YELL_2_541000_4977000_image_crop"));

    public LabelledImagery(string name, string ending = ".png")
    {
        Picture = Picture.Load(SharedFolder.File($"data/imagery/{name}{ending}"));
        Labels =
        [
            .. from tree in XDocument.Load(SharedFolder.File($"data/imagery/{name}.xml")).Descendants("object")
               let box = tree.Element("bndbox")
               select ((string)tree.Element("name"), new Envelope(
                   (double)box.Element("xmin"), (double)box.Element("xmax"), (double)box.Element("ymin"), (double)box.Element("ymax"))),
        ];
    }

    public static LabelledImagery Yellowstone => Yell.Value;

    public Picture Picture { get; }

    public List<(string Name, Envelope Box)> Labels { get; }

    /// <summary>The most pairs, one to one, of a box and a centre inside it, by augmenting paths.</summary>
    public int Matches(List<Coordinate> centres, string name = null)
    {
        var owners = new Dictionary<int, int>();
        bool Place(int centre, HashSet<int> tried)
        {
            foreach (var (index, label) in Labels.Index())
            {
                if ((name ?? label.Name) == label.Name && label.Box.Contains(centres[centre]) && tried.Add(index)
                    && (!owners.TryGetValue(index, out var owner) || Place(owner, tried)))
                {
                    owners[index] = centre;
                    return true;
                }
            }

            return false;
        }

        return Enumerable.Range(0, centres.Count).Count(centre => Place(centre, []));
    }
}
