namespace AdsPipeline.Geo;

/// <summary>Numbers in a work file, without loss. Where few differ, as with the classes of a rating, each takes one byte.</summary>
internal static class RepetitiveArray
{
    public static void WriteRepetitive(this Stream file, double[] values)
    {
        var codeOf = new Dictionary<long, byte>();
        var codes = new byte[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var bits = BitConverter.DoubleToInt64Bits(values[i]);
            if (codeOf.TryGetValue(bits, out codes[i]))
            {
                continue;
            }

            if (codeOf.Count > byte.MaxValue)
            {
                file.WriteArray(values);
                file.WriteArray<byte>([]);
                return;
            }

            codes[i] = (byte)codeOf.Count;
            codeOf.Add(bits, codes[i]);
        }

        file.WriteArray([.. codeOf.OrderBy(entry => entry.Value).Select(entry => entry.Key)]);
        file.WriteArray(codes);
    }

    public static double[] ReadRepetitive(this Stream file)
    {
        var values = file.ReadArray<double>();
        var codes = file.ReadArray<byte>();
        return codes.Length == 0 ? values : Array.ConvertAll(codes, code => values[code]);
    }
}
