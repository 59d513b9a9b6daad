<?xml version="1.0" encoding="UTF-8"?>
<ExceptionReport version="1.0.0" xmlns="http://www.opengis.net/ows/1.1">
  <Exception exceptionCode="{{ error.code }}" locator="{{ error.locator }}">
    <ExceptionText>{{ error | string }}</ExceptionText>
  </Exception>
</ExceptionReport>
