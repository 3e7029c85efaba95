using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;

namespace Rccm.Formats.Tests.Certificates;

public sealed class CertificateFileTests
{
    private const string Small = """
        {
          "format": "rccm-certificate", "version": 1, "plant": { "name": "cart", "m": 2 }, "method": "rccm",
          "lambda": 1.5, "mu": 0.25, "envelope": { "v": [-1, 3] }, "tubes": { "position": 0.1 },
          "basis": { "variables": ["v"], "center": [1], "half_width": [2], "exponents": [[0], [2]] },
          "W": [[[4, 0.5], [0.5, 3]], [[0.125, 0], [0, 0.3]]],
          "Y": [[[-1, -2]], [[0, 0.7]]],
          "Y_u": [[[[0.01, 0]], [[0, 0.02]]]],
          "proof": { "method": "by inspection", "figures": { "cells": 8 } }
        }
        """;

    private static readonly string Sealed = CertificateFile.Serialize(CertificateFile.Seal(Parse(Small)));

    [Fact]
    public void A_sealed_certificate_reads_back_whole()
    {
        Certificate read = Parse(Sealed);

        Assert.True(read.IsProved);
        Assert.Equal((1.5, 0.25, new Bounds(-1, 3)), (read.Lambda, read.Mu, read.Envelope["v"]));
        Assert.Equal((0.3, 0.7, 0.02), (read.W[1][1][1], read.Y![1][0][1], read.YU![0][1][0][1]));
        Assert.Equal(Sealed, CertificateFile.Serialize(read));
    }

    [Fact]
    public void A_proof_record_without_a_digest_counts_for_nothing() => Assert.False(Parse(Small).IsProved);

    [Fact]
    public void The_digest_survives_another_layout_order_and_encoding()
    {
        var reversed = new JsonObject(
            JsonNode.Parse(Sealed)!.AsObject().Reverse().Select(pair => KeyValuePair.Create(pair.Key, pair.Value!.DeepClone()))!);

        Assert.True(Parse(reversed.ToJsonString()).IsProved);
        Assert.True(Parse(Sealed.ToUpperInvariant()).IsProved);
        Assert.All(SavedAs.Encodings(Sealed), bytes => Assert.True(Parse(TextFile.Decode(bytes, "a.json")).IsProved));
    }

    [Fact]
    public void A_change_to_any_one_number_is_noticed()
    {
        MatchCollection numbers = Regex.Matches(Sealed, @"(?<=[ \[])-?[0-9.]+(?=[,\] \n])");
        Assert.Equal(28, numbers.Count);
        Assert.All(numbers, number => Assert.False(IsAccepted(Sealed.Insert(number.Index + number.Length, "1"))));
    }

    [Fact]
    public void Saving_does_not_make_an_edited_certificate_look_intact() =>
        Assert.False(Parse(CertificateFile.Serialize(Parse(Sealed) with { Mu = 0.1 })).IsIntact);

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3", "line 2: 'version' is 3, but this rccm reads")]
    [InlineData("\"Y_u\"", "\"Yu\"", "line 7: 'Yu' is not a known key. Did you mean")]
    [InlineData("[0.5, 3]", "[0.6, 3]", "line 5: 'W' must be symmetric")]
    [InlineData("[-1, 3]", "[3, -1]", "line 3: 'envelope.v' must be [low, high]")]
    [InlineData("[[0, 0.7]]", "[[0]]", "line 6: 'Y' must have 2 items, but has 1")]
    [InlineData("[[0], [2]]", "[[0], [200]]", "from 0 to 12")]
    [InlineData("\"mu\": 0.25,", "", "the key 'mu' is missing")]
    [InlineData("1.5", "1e999", "'lambda' must be a finite number")]
    [InlineData("1.5,", "1.5", "line 3: this is not valid JSON")]
    public void A_malformed_certificate_is_refused_with_its_cause(string old, string replacement, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse(Small.Replace(old, replacement))).Message);

    [Fact]
    public void Damage_is_refused_or_changes_nothing() => SavedAs.Damaged(Sealed).ForAll(2000, text =>
        Assert.True(
            !IsAccepted(text) || CertificateFile.Serialize(Parse(text)).Replace("-0,", "0,").Replace("-0]", "0]") == Sealed));

    [Theory]
    [InlineData("pvtol-ccm", 15, 6)]
    [InlineData("pvtol-rccm-p", 15, 6)]
    [InlineData("quadrotor-gridded", 19, 9)]
    public void Certificates_with_only_the_documented_keys_are_read_as_unproved(string name, int terms, int states)
    {
        Certificate read = CertificateFile.Load(Needs.Shared($"reference/{name}.rccm.json"));
        Assert.Equal((terms, states, false), (read.W.Length, read.W[0].Length, read.IsProved));
    }

    private static Certificate Parse(string text) => CertificateFile.Parse(text, "a.rccm.json");

    private static bool IsAccepted(string text)
    {
        try
        {
            return Parse(text).IsProved;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
