//! The vector instructions that kernels use. A test decodes each one, in each of its forms, and compares the names.

use super::encode::Opcode;

/// Each row has the implied prefix, the map and the opcode byte; then W and the name under VEX, and the same under EVEX.
/// `_` is a form that does not exist or is not used.
macro_rules! opcodes {
    ($($name:ident $prefix:tt $map:tt $byte:literal, $vex_w:tt $vex:tt, $evex_w:tt $evex:tt;)*) => {
        $(pub const $name: Opcode = Opcode {
            pp: opcodes!(@prefix $prefix),
            map: opcodes!(@map $map),
            byte: $byte,
            vex_w: opcodes!(@w $vex_w),
            evex_w: opcodes!(@w $evex_w),
        };)*

        #[cfg(test)]
        pub const ALL: &[(Opcode, &str, &str)] = &[$(($name, stringify!($vex), stringify!($evex))),*];
    };
    (@prefix np) => { 0 }; (@prefix x66) => { 1 }; (@prefix xf3) => { 2 }; (@prefix xf2) => { 3 };
    (@map x0f) => { 1 }; (@map x38) => { 2 }; (@map x3a) => { 3 };
    (@w 1) => { true }; (@w $other:tt) => { false };
}

opcodes! {
    LOAD            xf3 x0f 0x6f, 0 vmovdqu,      1 vmovdqu64;
    STORE           xf3 x0f 0x7f, 0 vmovdqu,      1 vmovdqu64;
    STORE_32        xf3 x0f 0x7f, _ _,            0 vmovdqu32;
    STORE_8         xf2 x0f 0x7f, _ _,            0 vmovdqu8;
    STORE_LOW_32    x66 x0f 0x7e, 0 vmovd,        _ _;
    STORE_LOW_64    x66 x0f 0xd6, 0 vmovq,        _ _;
    LOAD_LOW_64     xf3 x0f 0x7e, 0 vmovq,        _ _;
    BROADCAST_8     x66 x38 0x78, 0 vpbroadcastb, 0 vpbroadcastb;
    BROADCAST_32    x66 x38 0x58, 0 vpbroadcastd, 0 vpbroadcastd;
    BROADCAST_64    x66 x38 0x59, 0 vpbroadcastq, 1 vpbroadcastq;

    SIGNED_8_32     x66 x38 0x21, 0 vpmovsxbd,    0 vpmovsxbd;
    SIGNED_8_64     x66 x38 0x22, 0 vpmovsxbq,    0 vpmovsxbq;
    SIGNED_16_32    x66 x38 0x23, 0 vpmovsxwd,    0 vpmovsxwd;
    SIGNED_16_64    x66 x38 0x24, 0 vpmovsxwq,    0 vpmovsxwq;
    SIGNED_32_64    x66 x38 0x25, 0 vpmovsxdq,    0 vpmovsxdq;
    UNSIGNED_8_32   x66 x38 0x31, 0 vpmovzxbd,    0 vpmovzxbd;
    UNSIGNED_8_64   x66 x38 0x32, 0 vpmovzxbq,    0 vpmovzxbq;
    UNSIGNED_16_32  x66 x38 0x33, 0 vpmovzxwd,    0 vpmovzxwd;
    UNSIGNED_16_64  x66 x38 0x34, 0 vpmovzxwq,    0 vpmovzxwq;
    UNSIGNED_32_64  x66 x38 0x35, 0 vpmovzxdq,    0 vpmovzxdq;
    NARROW_32_8     xf3 x38 0x31, _ _,            0 vpmovdb;
    NARROW_64_8     xf3 x38 0x32, _ _,            0 vpmovqb;
    NARROW_32_16    xf3 x38 0x33, _ _,            0 vpmovdw;
    NARROW_64_16    xf3 x38 0x34, _ _,            0 vpmovqw;
    NARROW_64_32    xf3 x38 0x35, _ _,            0 vpmovqd;
    SHUFFLE_BYTES   x66 x38 0x00, 0 vpshufb,      0 vpshufb;
    EXTRACT_HALF    x66 x3a 0x39, 0 vextracti128, _ _;
    INTERLEAVE_16   x66 x0f 0x61, 0 vpunpcklwd,   _ _;
    INTERLEAVE_32   x66 x0f 0x62, 0 vpunpckldq,   _ _;
    INTERLEAVE_64   x66 x0f 0x6c, 0 vpunpcklqdq,  _ _;

    ADD_8           x66 x0f 0xfc, 0 vpaddb,       0 vpaddb;
    ADD_32          x66 x0f 0xfe, 0 vpaddd,       0 vpaddd;
    ADD_64          x66 x0f 0xd4, 0 vpaddq,       1 vpaddq;
    SUB_8           x66 x0f 0xf8, 0 vpsubb,       0 vpsubb;
    SUB_32          x66 x0f 0xfa, 0 vpsubd,       0 vpsubd;
    SUB_64          x66 x0f 0xfb, 0 vpsubq,       1 vpsubq;
    MUL_32          x66 x38 0x40, 0 vpmulld,      0 vpmulld;
    MUL_64          x66 x38 0x40, _ _,            1 vpmullq;
    MUL_HALVES      x66 x38 0x28, 0 vpmuldq,      1 vpmuldq;
    MUL_LOW_HALVES  x66 x0f 0xf4, 0 vpmuludq,     _ _;
    MIN_8           x66 x38 0x38, 0 vpminsb,      0 vpminsb;
    MIN_32          x66 x38 0x39, 0 vpminsd,      0 vpminsd;
    MIN_64          x66 x38 0x39, _ _,            1 vpminsq;
    MAX_8           x66 x38 0x3c, 0 vpmaxsb,      0 vpmaxsb;
    MAX_32          x66 x38 0x3d, 0 vpmaxsd,      0 vpmaxsd;
    MAX_64          x66 x38 0x3d, _ _,            1 vpmaxsq;
    SUM_DIFFERENCES x66 x0f 0xf6, 0 vpsadbw,      0 vpsadbw;
    AND             x66 x0f 0xdb, 0 vpand,        0 vpandd;
    AND_NOT         x66 x0f 0xdf, 0 vpandn,       0 vpandnd;
    OR              x66 x0f 0xeb, 0 vpor,         0 vpord;
    XOR             x66 x0f 0xef, 0 vpxor,        0 vpxord;
    TERNARY_LOGIC   x66 x3a 0x25, _ _,            0 vpternlogd;
    // The `reg` field says which way these shift.
    SHIFT_32        x66 x0f 0x72, 0 vpsrld,       0 vpsrld;
    SHIFT_64        x66 x0f 0x73, 0 vpsrlq,       1 vpsrlq;
    SHIFT_SIGNED_64 x66 x0f 0x72, _ _,            1 vpsraq;
    LEFT_BY         x66 x38 0x47, 1 vpsllvq,      1 vpsllvq;
    RIGHT_BY        x66 x38 0x45, 1 vpsrlvq,      _ _;
    RIGHT_SIGNED_BY x66 x38 0x46, _ _,            1 vpsravq;

    EQUAL_8         x66 x0f 0x74, 0 vpcmpeqb,     0 vpcmpeqb;
    EQUAL_32        x66 x0f 0x76, 0 vpcmpeqd,     0 vpcmpeqd;
    EQUAL_64        x66 x38 0x29, 0 vpcmpeqq,     1 vpcmpeqq;
    GREATER_8       x66 x0f 0x64, 0 vpcmpgtb,     0 vpcmpgtb;
    GREATER_32      x66 x0f 0x66, 0 vpcmpgtd,     0 vpcmpgtd;
    GREATER_64      x66 x38 0x37, 0 vpcmpgtq,     1 vpcmpgtq;
    BLEND_8         x66 x3a 0x4c, 0 vpblendvb,    _ _;
    BLEND_32        x66 x3a 0x4a, 0 vblendvps,    _ _;
    BLEND_64        x66 x3a 0x4b, 0 vblendvpd,    _ _;
    SIGNS_8         x66 x0f 0xd7, 0 vpmovmskb,    _ _;
    SIGNS_32        np  x0f 0x50, 0 vmovmskps,    _ _;
    SIGNS_64        x66 x0f 0x50, 0 vmovmskpd,    _ _;
    TEST            x66 x38 0x17, 0 vptest,       _ _;
    FROM_MASK_8     xf3 x38 0x28, _ _,            0 vpmovm2b;
    FROM_MASK_32    xf3 x38 0x38, _ _,            0 vpmovm2d;
    FROM_MASK_64    xf3 x38 0x38, _ _,            1 vpmovm2q;
    TO_MASK_8       xf3 x38 0x29, _ _,            0 vpmovb2m;
    TO_MASK_32      xf3 x38 0x39, _ _,            0 vpmovd2m;
    TO_MASK_64      xf3 x38 0x39, _ _,            1 vpmovq2m;
    TEST_TO_MASK    x66 x38 0x27, _ _,            0 vptestmd;
    TEST_MASK       np  x0f 0x98, 0 kortestw,     _ _;

    ADD_F32         np  x0f 0x58, 0 vaddps,       0 vaddps;
    ADD_F64         x66 x0f 0x58, 0 vaddpd,       1 vaddpd;
    ADD_ONE_F64     xf2 x0f 0x58, 0 vaddsd,       _ _;
    SUB_F32         np  x0f 0x5c, 0 vsubps,       0 vsubps;
    SUB_F64         x66 x0f 0x5c, 0 vsubpd,       1 vsubpd;
    MUL_F32         np  x0f 0x59, 0 vmulps,       0 vmulps;
    MUL_F64         x66 x0f 0x59, 0 vmulpd,       1 vmulpd;
    DIV_F32         np  x0f 0x5e, 0 vdivps,       0 vdivps;
    DIV_F64         x66 x0f 0x5e, 0 vdivpd,       1 vdivpd;
    MIN_F32         np  x0f 0x5d, 0 vminps,       0 vminps;
    MIN_F64         x66 x0f 0x5d, 0 vminpd,       1 vminpd;
    MAX_F32         np  x0f 0x5f, 0 vmaxps,       0 vmaxps;
    MAX_F64         x66 x0f 0x5f, 0 vmaxpd,       1 vmaxpd;
    SQRT_F32        np  x0f 0x51, 0 vsqrtps,      0 vsqrtps;
    SQRT_F64        x66 x0f 0x51, 0 vsqrtpd,      1 vsqrtpd;
    ROUND_F32       x66 x3a 0x08, 0 vroundps,     0 vrndscaleps;
    ROUND_F64       x66 x3a 0x09, 0 vroundpd,     1 vrndscalepd;
    COMPARE_F32     np  x0f 0xc2, 0 vcmpps,       0 vcmpps;
    COMPARE_F64     x66 x0f 0xc2, 0 vcmppd,       1 vcmppd;
    I32_TO_F32      np  x0f 0x5b, 0 vcvtdq2ps,    0 vcvtdq2ps;
    F32_TO_I32      xf3 x0f 0x5b, 0 vcvttps2dq,   0 vcvttps2dq;
    I64_TO_F64      xf3 x0f 0xe6, _ _,            1 vcvtqq2pd;
    F32_TO_F64      np  x0f 0x5a, 0 vcvtps2pd,    0 vcvtps2pd;
    F64_TO_F32      x66 x0f 0x5a, 0 vcvtpd2ps,    1 vcvtpd2ps;
}
