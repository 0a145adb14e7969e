using AdsPipeline.Geo.Gdal;
using AdsPipeline.Model.Frame;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Stages.Preparation.Frame;

/// <summary>
/// Tells mistyped coordinates from the far parts of a survey. Features are joined into groups that lie well apart.
/// A group is a stray if a common slip would explain it, or if it is a very few places far from a compact rest.
/// </summary>
internal static class StrayFeatures
{
    private const double ApartMetres = StudyFrame.StrayMetres;

    /// <summary>Features in touching cells of this size are in one group.</summary>
    private const double CellMetres = 100_000;

    /// <summary>Places are counted by cells of this size, since a file may repeat a feature for each of its agents.</summary>
    private const double PlaceMetres = 10;

    /// <summary>Nearer than this, a mirror image may be real: Portugal mirrors Sardinia.</summary>
    private const double RemoteMetres = 2_000_000;

    /// <summary>A remote group below this share of the features is more likely a file in the wrong system than a survey.</summary>
    private const double RemoteShare = 0.02;

    private const int FewPlaces = 2;
    private const int FewPlacesOfMany = 9;
    private const double FewShare = 0.25;
    private const double FewShareOfMany = 0.01;

    /// <summary>The box around the features that are not strays.</summary>
    public static Envelope BoxWithout(IReadOnlyList<Envelope> features, Crs crs)
    {
        var groups = Groups(features);
        if (groups is [var only])
        {
            return only.Box;
        }

        var middle = new Envelope(new Coordinate(Median(features, box => box.MinX), Median(features, box => box.MinY)));
        var slips = groups.FindAll(group => IsSlip(group, groups, middle, crs));
        groups = slips.Count < groups.Count ? [.. groups.Except(slips)] : groups;
        var total = groups.Sum(group => group.Features);
        var few = groups.FindAll(group => group.IsFewAmong(total)
            || (group.Features < RemoteShare * total && group.Box.Distance(middle) >= RemoteMetres));
        if (2 * few.Sum(group => group.Features) >= total)
        {
            // The survey is scattered, and has no body to be far from.
            return BoxOf(groups);
        }

        var body = BoxOf(groups.Except(few));
        while (few.Find(group => group.Reach(body) <= Math.Max(ApartMetres, body.Diameter)) is { } near)
        {
            body.ExpandToInclude(near.Box);
            few.Remove(near);
        }

        return body;
    }

    private static double Median(IReadOnlyList<Envelope> features, Func<Envelope, double> coordinate) =>
        features.Select(coordinate).Order().ElementAt((features.Count - 1) / 2);

    private static Envelope BoxOf(IEnumerable<Group> groups) =>
        groups.Aggregate(new Envelope(), (box, group) => box.ExpandedBy(group.Box));

    /// <summary>Whether the group lies at zero, or lands on the survey once a sign is restored or x and y change places.</summary>
    private static bool IsSlip(Group group, List<Group> groups, Envelope middle, Crs crs)
    {
        var distance = group.Box.Distance(middle);
        if (distance < RemoteMetres)
        {
            return false;
        }

        var centre = group.Box.Centre;
        var (longitude, latitude) = Reprojection.Between(crs, Crs.Wgs84).Apply(centre.X, centre.Y);
        if (Math.Abs(longitude) < 0.01 || Math.Abs(latitude) < 0.01 || centre.Distance(new Coordinate(0, 0)) < 1)
        {
            return true;
        }

        var toMap = Reprojection.Between(Crs.Wgs84, crs);
        (double X, double Y)[] mended =
        [
            toMap.Apply(-longitude, latitude), toMap.Apply(longitude, -latitude), toMap.Apply(-longitude, -latitude),
            toMap.Apply(latitude, longitude), (centre.Y, centre.X),
        ];
        var nearer = groups.FindAll(other => other.Box.Distance(middle) < distance);
        return mended.Where(point => double.IsFinite(point.X))
            .Select(point => new Envelope(new Coordinate(point.X, point.Y)))
            .Any(point => nearer.Exists(other => other.Box.Distance(point) < ApartMetres));
    }

    private static List<Group> Groups(IReadOnlyList<Envelope> features)
    {
        var groups = new List<Group>();
        var cells = new Dictionary<(long Column, long Row), Group>();
        foreach (var feature in features)
        {
            if (feature.Diameter > ApartMetres)
            {
                // One mistyped vertex makes a feature this long, so it is judged by itself.
                groups.Add(new Group());
                groups[^1].Add(feature);
                continue;
            }

            var cell = ((long)Math.Floor(feature.MinX / CellMetres), (long)Math.Floor(feature.MinY / CellMetres));
            if (!cells.TryGetValue(cell, out var inCell))
            {
                cells[cell] = inCell = new Group();
            }

            inCell.Add(feature);
        }

        foreach (var start in cells.Keys.Order().ToList().Where(cells.ContainsKey))
        {
            groups.Add(TakeConnected(cells, start));
        }

        return groups;
    }

    private static Group TakeConnected(Dictionary<(long Column, long Row), Group> cells, (long Column, long Row) start)
    {
        var group = new Group();
        var waiting = new Stack<(long Column, long Row)>([start]);
        while (waiting.TryPop(out var cell))
        {
            if (cells.Remove(cell, out var part))
            {
                group.Add(part);
                for (var i = 0; i < 9; i++)
                {
                    waiting.Push((cell.Column + (i % 3) - 1, cell.Row + (i / 3) - 1));
                }
            }
        }

        return group;
    }

    private sealed class Group
    {
        // Filled only as far as it takes to know that they are not few.
        private readonly HashSet<(double X, double Y)> places = [];

        public Envelope Box { get; } = new();

        public int Features { get; private set; }

        public bool IsFewAmong(int total) =>
            (places.Count <= FewPlaces && Features <= FewShare * total)
            || (places.Count <= FewPlacesOfMany && Features < FewShareOfMany * total);

        /// <summary>How far it reaches beyond a box.</summary>
        public double Reach(Envelope body) => double.Hypot(
            Math.Max(0, Math.Max(body.MinX - Box.MinX, Box.MaxX - body.MaxX)),
            Math.Max(0, Math.Max(body.MinY - Box.MinY, Box.MaxY - body.MaxY)));

        public void Add(Envelope feature)
        {
            Box.ExpandToInclude(feature);
            Features++;
            if (places.Count <= FewPlacesOfMany)
            {
                places.Add((Math.Round(feature.MinX / PlaceMetres), Math.Round(feature.MinY / PlaceMetres)));
            }
        }

        public void Add(Group other)
        {
            Box.ExpandToInclude(other.Box);
            Features += other.Features;
            places.UnionWith(other.places);
        }
    }
}
