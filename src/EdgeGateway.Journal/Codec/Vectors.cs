using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeGateway.Journal.Codec;

/// <summary>Loops over spans at the processor's vector width. Integer results wrap, so they are the same at every width.</summary>
internal static class Vectors
{
    /// <summary>The whole vectors at the start of a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<T>> Of<T>(ReadOnlySpan<T> values)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<T>> Writable<T>(Span<T> values)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values);

    /// <summary>sums += factor * values</summary>
    public static void AddScaled<T>(Span<T> sums, ReadOnlySpan<T> values, T factor)
        where T : struct, INumber<T>
    {
        var target = Writable(sums);
        var source = Of(values)[..target.Length];
        for (var i = 0; i < target.Length; i++)
        {
            target[i] += source[i] * factor;
        }

        for (var i = target.Length * Vector<T>.Count; i < sums.Length; i++)
        {
            sums[i] += values[i] * factor;
        }
    }

    public static void Multiply(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> products)
    {
        var target = Writable(products);
        var a = Of(left)[..target.Length];
        var b = Of(right)[..target.Length];
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = a[i] * b[i];
        }

        for (var i = target.Length * Vector<float>.Count; i < products.Length; i++)
        {
            products[i] = left[i] * right[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
        where T : struct, INumber<T>
    {
        var a = Of(left);
        var b = Of(right)[..a.Length];
        var sums = Vector<T>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sums += a[i] * b[i];
        }

        var sum = Vector.Sum(sums);
        for (var i = a.Length * Vector<T>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    public static void ToSingle(ReadOnlySpan<int> values, Span<float> singles)
    {
        var source = Of(values);
        var target = Writable(singles)[..source.Length];
        for (var i = 0; i < source.Length; i++)
        {
            target[i] = Vector.ConvertToSingle(source[i]);
        }

        for (var i = source.Length * Vector<int>.Count; i < values.Length; i++)
        {
            singles[i] = values[i];
        }
    }

    public static (int Least, int Most) Extremes(ReadOnlySpan<int> values)
    {
        var (lows, highs) = (new Vector<int>(values[0]), new Vector<int>(values[0]));
        foreach (var vector in Of(values))
        {
            (lows, highs) = (Vector.Min(lows, vector), Vector.Max(highs, vector));
        }

        var (least, most) = (values[0], values[0]);
        for (var i = 0; i < Vector<int>.Count; i++)
        {
            var last = values[Math.Max(0, values.Length - 1 - i)];
            (least, most) = (Math.Min(least, Math.Min(lows[i], last)), Math.Max(most, Math.Max(highs[i], last)));
        }

        return (least, most);
    }
}
