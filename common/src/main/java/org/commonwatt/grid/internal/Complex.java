package org.commonwatt.grid.internal;

/** An impedance, admittance, voltage, current or power. */
public record Complex(double re, double im) {
    public static final Complex ZERO = new Complex(0, 0);

    static Complex polar(double magnitude, double angleRad) {
        return new Complex(magnitude * Math.cos(angleRad), magnitude * Math.sin(angleRad));
    }

    Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    Complex conjugate() {
        return new Complex(re, -im);
    }

    Complex inverse() {
        return conjugate().times(1 / (re * re + im * im));
    }

    public double abs() {
        return Math.sqrt(re * re + im * im);
    }
}
