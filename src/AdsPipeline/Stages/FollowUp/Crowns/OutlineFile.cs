using System.Xml;
using System.Xml.Linq;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Crowns;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Sources;
using AdsPipeline.Model.Surveys;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>
/// Reads the trees that a person or another tool drew on an image, from Pascal VOC, a table of boxes
/// such as DeepForest's, or a GIS layer. Outlines come back in the image's pixels.
/// </summary>
/// <param name="isOnlyImage">False where the file serves several images, so that some of its trees are others'.</param>
internal sealed class OutlineFile(AerialImage image, double pixelM, bool isOnlyImage, Action<string> warn)
{
    private const string ImageColumn = "image_path|image|filename|plot_name";
    private const double PointRadiusM = 1.5;

    private readonly Envelope frame = new(0, image.Columns, 0, image.Rows);

    public List<Geometry> Read(OpenSource source)
    {
        var name = source.File.Name;
        var outlines = source switch
        {
            { Vectors: [var part] } when IsVoc(part) => ReadVoc(part),
            { Vectors.Count: > 0 } => ReadLayer(source),
            { Tables: [var part] } => ReadBoxes(part, source.File),
            _ => throw new InputException($"{name}: must hold one table of boxes, one GIS layer, or Pascal VOC XML."),
        };
        var inside = outlines.FindAll(IsInImage);
        if (inside.Count == 0 && outlines.Count > 0 && isOnlyImage)
        {
            throw new InputException(
                $"{name}: none of its {outlines.Count:N0} trees lies in {image.Name}. "
                + "Check that it belongs to this image, and both coordinate systems.");
        }

        if (inside.Count == 0)
        {
            warn($"{name} has no tree in {image.Name}.");
        }
        else if (inside.Count < outlines.Count && isOnlyImage)
        {
            warn($"{name}: trees left out because they lie outside {image.Name}: {outlines.Count - inside.Count:N0}.");
        }

        var widestM = pixelM * inside.Select(outline => outline.EnvelopeInternal.MaxExtent).Append(0).Max();
        return widestM <= GivenCrowns.WidestM
            ? inside
            : throw new InputException(
                $"{name}: has an outline {widestM:N0} m across; the limit for a tree is {GivenCrowns.WidestM} m. "
                + "Remove outlines of stands and plots, and check the pixel size.");
    }

    private static bool IsVoc(SourcePart part) => part.Path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>A file's name without folders of either kind, or its ending.</summary>
    private static string Stem(string path)
    {
        var name = path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
        var ending = Path.GetExtension(name).ToLowerInvariant();
        return ending is ".tif" or ".tiff" or ".png" or ".jpg" or ".jpeg" or ".img" ? name[..^ending.Length] : name;
    }

    private static XElement LoadXml(SourcePart part)
    {
        try
        {
            using var stream = File.OpenRead(part.Path);
            using var reader = XmlReader.Create(stream, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException($"{part.Name}, line {error.LineNumber}: is not valid XML. Export the labels again.", error);
        }
    }

    private static double? Number(XElement? element) =>
        double.TryParse(element?.Value.Replace(',', '.'), provider: null, out var number) && double.IsFinite(number) ? number : null;

    private bool IsInImage(Geometry outline) =>
        outline.EnvelopeInternal.Centre is var centre && frame.Contains(centre) && centre.X < frame.MaxX && centre.Y < frame.MaxY;

    private bool IsThisImage(string path) => Stem(path).Equals(Stem(image.Name), StringComparison.OrdinalIgnoreCase);

    private List<Geometry> ReadVoc(SourcePart part)
    {
        var root = LoadXml(part);
        if (root.Name != "annotation")
        {
            throw new InputException($"{part.Name}: is not Pascal VOC, which starts with <annotation>. Export it in that format.");
        }

        if (!BelongsHere(part.Name, root.Element("filename")?.Value.Trim() is { Length: > 0 } named ? named : null))
        {
            return [];
        }

        var width = Number(root.Element("size")?.Element("width"));
        var height = Number(root.Element("size")?.Element("height"));
        if (width > 0 && height > 0 && (width != image.Columns || height != image.Rows))
        {
            throw new InputException(
                $"{part.Name}: was drawn on {width} x {height} pixels, but {image.Name} has {image.Columns} x {image.Rows}. "
                + "Give the image on which it was drawn.");
        }

        Geometry Box(XElement tree)
        {
            InputException Fault(string problem) =>
                new($"{part.Name}, line {((IXmlLineInfo)tree).LineNumber}: {problem}. Correct the object, or remove it.");
            double Side(string name) =>
                Number(tree.Element("bndbox")?.Element(name)) ?? throw Fault($"the object's bndbox has no number for {name}");
            var box = new Envelope(Side("xmin"), Side("xmax"), Side("ymin"), Side("ymax"));
            return box.Area > 0 ? Wkb.Factory.ToGeometry(box) : throw Fault("the object's box has no area");
        }

        return [.. root.Elements("object").Select(Box)];
    }

    /// <summary>Whether a file that names one image, or none, is taken as this image's.</summary>
    private bool BelongsHere(string file, string? named)
    {
        if (named is not null && IsThisImage(named))
        {
            return true;
        }

        if (named is null && !isOnlyImage)
        {
            throw new InputException(
                $"{file}: is in pixels and does not say of which image. Add a column image_path, or list each image with its own file.");
        }

        if (named is not null && isOnlyImage)
        {
            warn($"{file} names the image {named}, not {image.Name}. It is used all the same; check that they are one picture.");
        }

        return isOnlyImage;
    }

    private List<Geometry> ReadBoxes(SourcePart part, SourceFile file)
    {
        var table = UserTable.ReadAs(part.Name, part.Path, "xmin", "ymin", "xmax", "ymax");
        Geometry Box(UserRow row)
        {
            var box = new Envelope(row.Number("xmin"), row.Number("xmax"), row.Number("ymin"), row.Number("ymax"));
            return box.Area > 0
                ? Wkb.Factory.ToGeometry(box)
                : throw row.Error("xmax", "the box has no area. Correct it, or remove the row.");
        }

        var boxes = table.Rows.Select(Box).ToList();
        var named = table.Rows.Select(row => row.OptionalText(ImageColumn)).ToList();
        var images = named.Distinct().ToList();

        // DeepForest keeps the same columns when it turns its boxes into map coordinates.
        if (image.PixelToMap is not null && !boxes.Exists(IsInImage))
        {
            var crs = file.Settings.Crs is { } given ? Crs.Parse(given) : null;
            var onMap = ToPixels(boxes.ConvertAll(box => box.Copy()), crs, part.Name);
            if (onMap.Exists(IsInImage) || images is [null])
            {
                return onMap;
            }
        }

        if (images.Count <= 1)
        {
            return boxes.Count > 0 && BelongsHere(part.Name, images[0]) ? boxes : [];
        }

        if (named.IndexOf(null) is >= 0 and var blank)
        {
            throw table.Rows[blank].Error(ImageColumn, "the cell is empty. Enter the image that the box is in.");
        }

        var own = images.FindAll(path => IsThisImage(path!));
        if (own.Count > 1)
        {
            throw table.Error($"has boxes of both {own[0]} and {own[1]}. Keep only those of {image.Name}.");
        }

        return own.Count == 1 || !isOnlyImage
            ? [.. boxes.Where((_, row) => own.Contains(named[row]))]
            : throw table.Error(
                $"has no box of {image.Name}. Its images are {string.Join(", ", images.Take(5))}. "
                + "Give one of those, or correct the names.");
    }

    private List<Geometry> ReadLayer(OpenSource source)
    {
        var layers = source.Layers();
        if (layers is not [var (layer, name)])
        {
            var names = string.Join(", ", layers.Select(found => found.Layer.Name));
            throw new InputException(
                $"{source.File.Name}: has {layers.Count} layers, and one is needed. Choose with --layer or `layers`: {names}.");
        }

        if (image.PixelToMap is null)
        {
            throw new InputException(
                $"{name}: is a map, but {image.Name} is not georeferenced. Put a world file beside the image, or give boxes in pixels.");
        }

        Geometry Shape(VectorFeature feature) => FeatureConverter.Parse(feature.Wkb).Shape switch
        {
            IPuntal and Geometry { NumPoints: 1 } point => point,
            IPolygonal and Geometry polygon when polygon.ConvexHull().Area > 0 => polygon,
            _ => throw new InputException(
                $"{name}, feature {feature.Id}: is neither a polygon nor one point. Correct it, or remove it."),
        };

        var crs = source.File.Settings.Crs is { } given ? Crs.Parse(given) : layer.Crs;
        return ToPixels([.. layer.Read().Select(Shape)], crs, name);
    }

    /// <param name="crs">Null for the image's own.</param>
    private List<Geometry> ToPixels(List<Geometry> shapes, Crs? crs, string name)
    {
        var toImage = crs is null || image.Crs is null ? null : Reprojection.Between(crs, image.Crs);
        var toPixels = image.PixelToMap!.GetInverse();
        Geometry InPixels(Geometry shape)
        {
            if (toImage?.Apply(shape) == false)
            {
                throw new InputException($"{name}: its coordinates are not valid in {crs}. Check its coordinate system.");
            }

            var outline = toPixels.Transform(shape);
            return outline is IPuntal ? outline.Buffer(PointRadiusM / pixelM) : outline;
        }

        return shapes.ConvertAll(InPixels);
    }
}
