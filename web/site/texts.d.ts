// The bundler gives these files as text.

declare module "*.lamb" {
  const text: string;
  export default text;
}

declare module "*.pem" {
  const text: string;
  export default text;
}

declare module "*.jwt" {
  const text: string;
  export default text;
}
